#include "checks.hpp"

namespace vernier::python {
namespace {

py::object to_booleans(const Checks::Verdicts& verdicts) {
  return array_of_bytes(std::as_bytes(std::span(verdicts)), {std::ssize(verdicts)}, "bool");
}

}  // namespace

py::object Checks::states_free(py::handle states) const {
  const Path all = to_states(states, dimension_, "the states");
  return to_booleans(ask_([&](const Checker& checker, Context context) {
    constexpr std::size_t most_at_once = 1024;
    Verdicts is_free(all.size(), 1);
    for (std::size_t next = 0; next < all.size();) {
      const std::size_t count = std::min(most_at_once, all.size() - next);
      const std::size_t free =
          checker.first_blocked({all[next].data(), count, dimension_}, context);
      next += free;
      if (free < count) is_free[next++] = 0;
      if (all.size() > most_at_once) context.throw_if_stopped();
    }
    return is_free;
  }));
}

py::object Checks::motions_free(py::handle starts, py::handle ends) const {
  const Path from = to_states(starts, dimension_, "the starts");
  const Path to = to_states(ends, dimension_, "the ends");
  if (from.size() != to.size()) throw InputError("there must be as many ends as starts");
  return to_booleans(ask_([&](const Checker& checker, Context context) {
    constexpr std::size_t between_checks = 1024;
    Verdicts is_free(from.size());
    for (std::size_t i = 0; i < from.size(); ++i) {
      is_free[i] = checker.is_free(from[i], to[i], context) ? 1 : 0;
      if ((i + 1) % between_checks == 0) context.throw_if_stopped();
    }
    return is_free;
  }));
}

bool Checks::path_free(py::handle path) const {
  const Path states = to_states(path, dimension_, "the path");
  if (states.empty()) throw InputError("the path has no states");
  return ask_([&](const Checker& checker, Context context) {
           const bool is_free = states.size() == 1 ? checker.is_free(states[0], context)
                                                   : !checker.check_path(states.states(), context);
           return Verdicts(1, is_free ? 1 : 0);
         }).front() != 0;
}

py::object to_object(const Space& space) {
  py::list joints;
  for (const Joint& joint : space.joints)
    joints.append(
        py::make_tuple(to_text(joint.name), joint.lower, joint.upper, joint.weight, joint.wraps));
  return py::module_::import("vernier._space")
      .attr("Space")
      .attr("_of_joints")(joints, space.radius);
}

}  // namespace vernier::python
