#include "run/final_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace vernier::host {
namespace {

/// Makes one state of a path equal to `exact`, if the two differ only by rounding.
bool pin(Path& path, std::size_t index, StateView exact) {
  const StateView state = path[index];
  for (std::size_t i = 0; i < exact.size(); ++i) {
    if (std::abs(state[i] - exact[i]) > 1e-9 + 1e-14 * std::abs(exact[i])) return false;
  }
  std::copy(exact.begin(), exact.end(), &path.values[index * path.dimension]);
  return true;
}

bool all_finite(const std::vector<double>& numbers) {
  return std::all_of(numbers.begin(), numbers.end(), [](double n) { return std::isfinite(n); });
}

}  // namespace

std::optional<std::string> check_form(Path& path, const Endpoints& ends, const Space& space,
                                      bool may_stop_short) {
  if (path.empty()) return "is empty";
  if (path.dimension != space.dimension()) {
    return fmt::format("has {} values in a state, not {}", path.dimension, space.dimension());
  }
  for (const auto* numbers : {&path.values, &path.times, &path.velocities, &path.accelerations}) {
    if (!all_finite(*numbers)) return "holds NaN or an infinity";
  }
  if (!std::is_sorted(path.times.begin(), path.times.end())) return "has times that run backwards";
  if (path.size() == 1) {
    for (auto* numbers : {&path.values, &path.times, &path.velocities, &path.accelerations}) {
      const std::vector<double> once = *numbers;
      numbers->insert(numbers->end(), once.begin(), once.end());
    }
  }
  if (!pin(path, 0, ends.start)) {
    return fmt::format("begins at {}, not at the start {}", spell_state(path.front()),
                       spell_state(ends.start));
  }
  if (!pin(path, path.size() - 1, space.unwrap(ends.goal, path.back())) && !may_stop_short) {
    return fmt::format("ends at {}, not at the goal {}", spell_state(path.back()),
                       spell_state(ends.goal));
  }
  // A path from outside the limits may be as far outside as its start.
  std::optional<Space> widened;
  if (joint_past_limit(ends.start, space) != nullptr) {
    widened = space;
    for (std::size_t i = 0; i < space.dimension(); ++i) {
      widened->joints[i].lower = std::min(space.joints[i].lower, ends.start[i]);
      widened->joints[i].upper = std::max(space.joints[i].upper, ends.start[i]);
    }
  }
  for (std::size_t i = 0, count = path.size(); i < count; ++i) {
    if (const Joint* joint = joint_past_limit(path[i], widened ? *widened : space)) {
      return fmt::format("leaves the limits of '{}' at {}", joint->name, spell_state(path[i]));
    }
  }
  return std::nullopt;
}

std::optional<std::string> check_motions(const Path& path, const World& world,
                                         const ConstrainedChecker* constraints, CallContext& call) {
  const auto fault = [&](const char* what, Contact contact) {
    const std::size_t segment = std::min(contact.segment, path.size() - 2);
    const State place = interpolate(path[segment], path[segment + 1], contact.fraction);
    return fmt::format("{} at {}, on motion {} of {}", what, spell_state(place), segment + 1,
                       path.size() - 1);
  };
  if (const auto exit =
          constraints != nullptr ? constraints->find_exit(path.states()) : std::nullopt) {
    return fault(constraints->is_line() ? "leaves the line" : "leaves the cone", *exit);
  }
  for (std::size_t i = 0, count = path.size(); i + 1 < count; ++i) {
    if (const char* objection = world.objection(path[i], path[i + 1]))
      return fault(objection, {i, 0});
  }
  const auto contact = call.invoke(world.checker_title(), [&] {
    return world.checker().check_path(path.states(), call.context());
  });
  return contact ? std::optional(fault("is blocked", *contact)) : std::nullopt;
}

}  // namespace vernier::host
