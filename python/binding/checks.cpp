#include "checks.hpp"

namespace vernier::python {
namespace {

/// After this many states or motions, a batch looks whether it should stop.
constexpr std::size_t between_looks = 1024;

py::object to_booleans(const std::vector<char>& verdicts) {
  return array_of_bytes(std::as_bytes(std::span(verdicts)), {std::ssize(verdicts)}, "bool");
}

}  // namespace

py::object Checks::states_free(py::handle states, bool by_screen) const {
  const Path all = to_states(states, dimension_, "the states");
  std::vector<char> is_free(all.size(), 1);
  ask_([&](const Checker& checker, Context context) {
    for (std::size_t next = 0; next < all.size();) {
      const std::size_t count = std::min(between_looks, all.size() - next);
      const States batch{all[next].data(), count, all.dimension};
      const std::size_t free = by_screen && screen_ != nullptr
                                   ? screen_->find_suspect(batch, Screen::Find::first, context)
                                   : checker.first_blocked(batch, context);
      next += free;
      if (free < count) is_free[next++] = 0;
      if (all.size() > between_looks) context.throw_if_stopped();
    }
  });
  return to_booleans(is_free);
}

py::object Checks::motions_free(py::handle starts, py::handle ends) const {
  const Path from = to_states(starts, dimension_, "the starts");
  const Path to = to_states(ends, dimension_, "the ends");
  if (from.size() != to.size()) throw InputError("there must be as many ends as starts");
  std::vector<char> is_free(from.size());
  ask_([&](const Checker& checker, Context context) {
    for (std::size_t i = 0; i < from.size(); ++i) {
      is_free[i] = checker.is_free(from[i], to[i], context) ? 1 : 0;
      if ((i + 1) % between_looks == 0) context.throw_if_stopped();
    }
  });
  return to_booleans(is_free);
}

bool Checks::path_free(py::handle path) const {
  const Path states = to_states(path, dimension_, "the path");
  if (states.empty()) throw InputError("the path has no states");
  bool is_free = false;
  ask_([&](const Checker& checker, Context context) {
    is_free = states.size() == 1 ? checker.is_free(states[0], context)
                                 : !checker.check_path(states.states(), context);
  });
  return is_free;
}

py::object Checks::nearest_pairs(py::handle states, double within, std::optional<std::int64_t> most,
                                 bool with_self) const {
  if (!(within > 0) || most.value_or(1) < 1)
    throw InputError("within must be above 0, and most at least 1");
  const Path all = to_states(states, dimension_, "the states");
  const std::vector<NearPair> pairs = measure_(
      all.states(), {within, most ? static_cast<std::size_t>(*most) : SIZE_MAX, with_self});
  std::vector<std::int64_t> indices;
  std::vector<double> distances;
  std::vector<double> points;
  std::vector<double> gradients;
  std::vector<char> are_own;
  py::list bodies;
  for (const NearPair& pair : pairs) {
    indices.push_back(static_cast<std::int64_t>(pair.state));
    distances.push_back(pair.distance);
    for (const Vector3& point : pair.points)
      points.insert(points.end(), point.begin(), point.end());
    gradients.insert(gradients.end(), pair.gradient.begin(), pair.gradient.end());
    are_own.push_back(pair.is_self ? 1 : 0);
    bodies.append(py::make_tuple(to_text(pair.bodies[0]), to_text(pair.bodies[1])));
  }
  return py::module_::import("vernier._space")
      .attr("NearPairs")(array_of<std::int64_t>(indices), to_array(distances), bodies,
                         array_of<double>(points, {std::ssize(pairs), 2, 3}),
                         to_rows(gradients, dimension_), to_booleans(are_own));
}

}  // namespace vernier::python
