#include "conversion.hpp"

#include <fmt/core.h>

#include "query/query_table.hpp"

namespace vernier::python {
namespace {

using Type = host::ConfigNode::Type;

void fill_node(host::ConfigNode& node, py::handle value, int depth) {
  constexpr int deepest = 100;
  if (depth > deepest) node.refuse("it is nested too deeply, or holds itself");
  const auto add = [&](py::handle item, std::string key) {
    fill_node(node.items.emplace_back(host::ConfigNode{.key = std::move(key), .where = node.where}),
              item, depth + 1);
  };
  if (py::isinstance<py::float_>(value)) {
    node.type = Type::real;
    node.number = value.cast<double>();
  } else if (py::isinstance<py::bool_>(value)) {
    node.type = Type::boolean;
    node.number = value.cast<bool>() ? 1 : 0;
  } else if (py::isinstance<py::int_>(value)) {
    node.type = Type::integer;
    node.number = py::float_(py::reinterpret_borrow<py::object>(value));
    node.digits = py::str(value);
  } else if (py::isinstance<py::str>(value)) {
    node.type = Type::text;
    node.text = py::str(value);
    node.directories = {"."};
  } else if (py::isinstance<py::dict>(value)) {
    for (const py::handle key : py::list(py::reinterpret_borrow<py::object>(value))) {
      if (const py::object item = value[key]; !item.is_none()) add(item, py::str(key));
    }
  } else if (py::isinstance<py::list>(value) || py::isinstance<py::tuple>(value)) {
    node.type = Type::list;
    for (const py::handle item : value) add(item, "");
  } else if (py::hasattr(value, "tolist")) {
    const py::object plain = value.attr("tolist")();
    // For a long double, tolist gives another.
    fill_node(node, py::type::of(plain).is(py::type::of(value)) ? py::float_(plain) : plain,
              depth + 1);
  } else if (py::hasattr(value, "__fspath__")) {
    fill_node(node, value.attr("__fspath__")(), depth + 1);
  } else if (py::hasattr(value, "keys")) {
    fill_node(node, py::dict(py::reinterpret_borrow<py::object>(value)), depth + 1);
  } else if (PyRange_Check(value.ptr())) {
    fill_node(node, py::list(py::reinterpret_borrow<py::object>(value)), depth + 1);
  } else {
    node.refuse(fmt::format("{} cannot hold {:.60}",
                            node.key.empty() ? "a list" : "'" + node.key + "'",
                            std::string(py::repr(value))));
  }
}

/// The value as an array, if NumPy makes one of real numbers from it.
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

host::ConfigNode to_node(py::handle value, const std::string& where) {
  host::ConfigNode node{.where = where, .directories = {"."}};
  fill_node(node, value, 0);
  return node;
}

host::Query to_query(py::handle keys, const std::vector<py::object>& clouds) {
  host::Query query = host::read_query(to_node(keys, "the query"));
  auto cloud = clouds.begin();
  for (host::SceneChange& change : query.scene_changes) {
    if (!change.points || cloud == clouds.end()) continue;
    change.points = std::make_shared<std::vector<float>>(Packed<float>(*cloud++).values);
  }
  return query;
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

py::str to_text(std::string_view bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::object to_object(const host::LinkPose& pose) {
  return py::dict(py::arg("link") = to_text(pose.link),
                  py::arg("position") = to_array(pose.position),
                  py::arg("quaternion") = to_array(pose.quaternion));
}

}  // namespace vernier::python
