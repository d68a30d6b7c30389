#include "conversion.hpp"

#include <fmt/format.h>

#include <forward_list>

namespace vernier::python {
namespace {

/// A QueryValue owns the text and the items that its vernier_value points to.
class QueryValue : public vernier_value {
 public:
  QueryValue(std::string name, py::handle value, int depth)
      : vernier_value{sizeof(vernier_value), VERNIER_TYPE_TABLE, "", "the query", 0, "", {}, 0},
        key_(std::move(name)) {
    if (key_.find('\0') != std::string::npos) throw InputError("the query: a key has a zero byte");
    read(value, depth);
    key = key_.c_str();
    text = text_.c_str();
    items = pointers_.data();
    count = type == VERNIER_TYPE_TEXT ? text_.size() : pointers_.size();
  }
  QueryValue(const QueryValue&) = delete;
  QueryValue& operator=(const QueryValue&) = delete;

 private:
  void read(py::handle value, int depth) {
    constexpr int deepest = 100;
    if (depth > deepest) throw InputError("the query: it is nested too deeply, or holds itself");
    const auto object = py::reinterpret_borrow<py::object>(value);
    if (py::isinstance<py::float_>(value)) {
      type = VERNIER_TYPE_REAL;
      number = value.cast<double>();
    } else if (py::isinstance<py::int_>(value)) {
      type = py::isinstance<py::bool_>(value) ? VERNIER_TYPE_BOOLEAN : VERNIER_TYPE_INTEGER;
      number = py::float_(object);
      text_ = py::str(value);
    } else if (py::isinstance<py::str>(value)) {
      type = VERNIER_TYPE_TEXT;
      text_ = py::str(value);
    } else if (py::isinstance<py::dict>(value)) {
      for (const py::handle name : py::list(object)) {
        if (const py::object item = value[name]; !item.is_none())
          pointers_.push_back(&items_.emplace_front(py::str(name), item, depth + 1));
      }
    } else if (py::isinstance<py::list>(value) || py::isinstance<py::tuple>(value) ||
               PyRange_Check(value.ptr())) {
      type = VERNIER_TYPE_LIST;
      pointers_.reserve(py::len(value));
      for (const py::handle item : value)
        pointers_.push_back(&items_.emplace_front("", item, depth + 1));
    } else if (py::hasattr(value, "tolist")) {
      const py::object plain = value.attr("tolist")();
      // For a long double, tolist gives another long double.
      read(py::type::of(plain).is(py::type::of(value)) ? py::float_(plain) : plain, depth + 1);
    } else if (py::hasattr(value, "__fspath__")) {
      read(value.attr("__fspath__")(), depth + 1);
    } else if (py::hasattr(value, "keys")) {
      read(py::dict(object), depth + 1);
    } else {
      throw InputError(fmt::format("the query: {} cannot hold {:.60}",
                                   key_.empty() ? "a list" : "'" + key_ + "'",
                                   std::string(py::repr(value))));
    }
  }

  std::string key_;
  std::string text_;
  std::forward_list<QueryValue> items_;
  std::vector<const vernier_value*> pointers_;
};

/// Returns the value as an array, if NumPy makes an array of real numbers from it.
std::optional<py::object> as_real_array(py::handle value) {
  try {
    py::object array = as_array(value);
    const auto kind = array.attr("dtype").attr("kind").cast<char>();
    if (kind == 'i' || kind == 'u' || kind == 'f') return array;
  } catch (const py::error_already_set& raised) {
    if (!raised.matches(PyExc_Exception)) throw;
  }
  return std::nullopt;
}

}  // namespace

host::Query to_query(py::handle keys, const std::vector<py::object>& clouds) {
  std::vector<std::vector<float>> points;
  points.reserve(clouds.size());
  for (const py::object& cloud : clouds) points.push_back(Packed<float>(cloud).values);
  const QueryValue table("", keys, 0);
  return host::query_from_table(Value(&table), std::move(points));
}

Path to_states(py::handle rows, std::size_t dimension, const char* what) {
  const std::optional<py::object> given = as_real_array(rows);
  if (!given)
    throw InputError(fmt::format("{} must be rows of {} numbers, not {:.60}", what, dimension,
                                 std::string(py::repr(rows))));
  Packed<double> array(*given);
  if (array.values.empty() && array.shape.size() == 1) return {dimension};
  if (array.shape.size() != 2 || static_cast<std::size_t>(array.shape[1]) != dimension) {
    throw InputError(fmt::format("{} must have the shape (n, {}), not {}", what, dimension,
                                 std::string(py::str(given->attr("shape")))));
  }
  Path states{dimension, std::move(array.values)};
  if (!std::ranges::all_of(states.values, [](double value) { return std::isfinite(value); }))
    throw InputError(fmt::format("{} must hold finite numbers", what));
  return states;
}

py::object to_array(StateView values) { return array_of<double>(values); }

py::object to_rows(const std::vector<double>& values, std::size_t dimension) {
  const auto columns = static_cast<py::ssize_t>(dimension);
  return array_of<double>(values, {columns == 0 ? 0 : std::ssize(values) / columns, columns});
}

CostGrid to_grid(py::handle grid) {
  Packed<float> costs(grid.attr("costs"));
  if (costs.shape.size() != 2 || std::ssize(costs.values) > std::numeric_limits<int>::max())
    throw InputError("a grid needs rows and columns of fewer than 2^31 cells");
  const auto [x, y] = grid.attr("origin").cast<std::pair<double, double>>();
  const auto [step_x, step_y] = grid.attr("resolution").cast<std::pair<double, double>>();
  const Frame frame{
      static_cast<int>(costs.shape[1]), static_cast<int>(costs.shape[0]), {x, y}, step_x, step_y,
      grid.attr("yaw").cast<double>()};
  std::vector<BlockCause> causes;
  if (const py::object given = grid.attr("_causes"); !given.is_none()) {
    const std::vector<std::uint8_t> numbers = Packed<std::uint8_t>(given).values;
    causes.reserve(numbers.size());
    for (const std::uint8_t number : numbers) causes.push_back(BlockCause{number});
  }
  return {frame, std::move(costs.values), std::move(causes)};
}

py::object to_object(const Frame& frame, py::handle costs) {
  return py::module_::import("vernier._grid")
      .attr("Grid")
      .attr("_around")(costs, py::make_tuple(frame.step_x, frame.step_y),
                       py::make_tuple(frame.origin.x, frame.origin.y), frame.yaw);
}

py::object to_object(const Space& space) {
  py::list joints;
  for (const Joint& joint : space.joints)
    joints.append(
        py::make_tuple(to_text(joint.name), joint.lower, joint.upper, joint.weight, joint.wraps));
  return py::module_::import("vernier._space").attr("space_of")(joints, space.radius);
}

py::str to_text(std::string_view bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::object to_object(const host::LinkPose& pose) {
  return py::dict(py::arg("link") = to_text(pose.link),
                  py::arg("position") = to_array(pose.position),
                  py::arg("quaternion") = to_array(pose.quaternion));
}

}  // namespace vernier::python
