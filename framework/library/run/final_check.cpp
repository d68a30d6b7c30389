#include "run/final_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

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

/// A path from outside the limits may be as far outside as its start. Returns nullopt for a start
/// inside them.
std::optional<Space> widened_for(StateView start, const Space& space) {
  if (space.joint_past_limit(start) == nullptr) return std::nullopt;
  Space widened{space.joints};
  for (std::size_t i = 0; i < space.dimension(); ++i) {
    widened.joints[i].lower = std::min(space.joints[i].lower, start[i]);
    widened.joints[i].upper = std::max(space.joints[i].upper, start[i]);
  }
  return widened;
}

std::string on_motion(const std::string& what, StateView place, std::size_t motion,
                      const Path& path) {
  return fmt::format("{} at {}, on motion {} of {}", what, spell_state(place), motion + 1,
                     path.size() - 1);
}

std::string at_contact(const std::string& what, Contact contact, const Path& path) {
  const std::size_t motion = std::min(contact.segment, path.size() - 2);
  return on_motion(what, interpolate(path[motion], path[motion + 1], contact.fraction), motion,
                   path);
}

/// Names what blocks a motion, whose proof failed at a fraction of it. `state_at` gives the state
/// at any fraction. The words may be empty.
std::string what_blocks(const std::function<State(double)>& state_at, double fraction,
                        Object object, Context context) {
  // A proof may fail a little before or after the motion is blocked.
  const auto checker = object.find<Checker>();
  for (const double offset : {0.0, 1e-4, -1e-4, 1e-3, -1e-3, 0.01, -0.01}) {
    const State state = state_at(std::clamp(fraction + offset, 0.0, 1.0));
    if (checker->is_free(state, context)) continue;
    // What follows a semicolon is advice for a start or a goal.
    const std::string reason = checker->why_blocked(state, context);
    return ", where the robot " + reason.substr(0, reason.find("; "));
  }
  const State state = state_at(fraction);
  const auto distances = object.find<Distances>();
  if (!distances) return "";
  const std::vector<NearPair> pairs = distances->nearest_pairs(
      {state.data(), 1, state.size()}, {.most = 1, .with_self = true}, context);
  return pairs.empty() ? ""
                       : fmt::format(", where '{}' is {:.2g} from '{}'", pairs[0].bodies[0],
                                     pairs[0].distance, pairs[0].bodies[1]);
}

const char* leaving(const ConstrainedChecker& constraints) {
  return constraints.is_line() ? "leaves the line" : "leaves the cone";
}

/// A joint that a cubic takes outside its limits, or null.
const Joint* joint_left_by(const Bezier& cubic, const Space& space) {
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const Joint& joint = space.joints[j];
    const auto excess = [&](StateView state) {
      return std::max(joint.lower - state[j], state[j] - joint.upper);
    };
    if (!joint.wraps && cubic.greatest(excess, limit_tolerance) > limit_tolerance) return &joint;
  }
  return nullptr;
}

/// As `check_motions`, for the cubics of a trajectory.
std::optional<std::string> check_cubics(const Path& path, const World& world,
                                        const ConstrainedChecker* constraints, CallContext& call) {
  const auto fault = [&](const std::string& what, Contact contact) {
    const State place = Bezier::of_step(path, contact.segment).at(contact.fraction);
    return on_motion("has a curve between its states that " + what, place, contact.segment, path);
  };
  const std::optional<Space> widened = widened_for(path.front(), world.space());
  const Space& allowed = widened ? *widened : world.space();
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Bezier cubic = Bezier::of_step(path, i);
    if (const Joint* joint = joint_left_by(cubic, allowed))
      return fault("leaves the limits of '" + joint->name + "'", {i, 0});
    if (world.steering() == nullptr) continue;
    if (const char* reason = world.steering()->curve_violation(cubic)) return fault(reason, {i, 0});
  }
  const auto contact_with = [&](const Checker& checker, const Dependencies& dependencies) {
    return call.invoke(world.checker_title(), [&] {
      return check_curve(path, checker, dependencies.checker.find<TubeChecker>().get(),
                         call.context());
    });
  };
  const auto contact = constraints != nullptr
                           ? contact_with(*constraints, constraints->dependencies())
                           : contact_with(world.checker(), world.dependencies());
  if (!contact) return std::nullopt;
  const auto blocked_at =
      constraints != nullptr ? contact_with(world.checker(), world.dependencies()) : contact;
  if (!blocked_at) return fault(leaving(*constraints), *contact);
  const Bezier cubic = Bezier::of_step(path, blocked_at->segment);
  return fault("is blocked", *blocked_at) + call.invoke(world.checker_title(), [&] {
    return what_blocks([&](double share) { return cubic.at(share); }, blocked_at->fraction,
                       world.dependencies().checker, call.context());
  });
}

}  // namespace

void refuse_path(const Plugin& author, const std::string& fault) {
  throw Error(Status::invalid_path, fmt::format("the path from {} {}", author.title(), fault));
}

void refuse_path(const Plugin& author, const std::string& fault, const Path& path,
                 CallContext& call) {
  call.rejected_path = {path.dimension, path.values};
  refuse_path(author, fault);
}

State nearest_goal(const Path& goals, const Path& path, const Space& space) {
  const auto miss = [&](std::size_t i) {
    return space.distance(path.back(), space.unwrap(goals[i], path.back()));
  };
  std::size_t nearest = 0;
  for (std::size_t i = 1; i < goals.size() && !path.empty() && path.dimension == goals.dimension;
       ++i) {
    if (miss(i) < miss(nearest)) nearest = i;
  }
  return to_state(goals[nearest]);
}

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
  const std::optional<Space> widened = widened_for(ends.start, space);
  const Space& allowed = widened ? *widened : space;
  for (std::size_t i = 0, count = path.size(); i < count; ++i) {
    if (const Joint* joint = allowed.joint_past_limit(path[i])) {
      return fmt::format("leaves the limits of '{}' at {}", joint->name, spell_state(path[i]));
    }
  }
  return std::nullopt;
}

std::optional<std::string> check_poses(StateView end, const MotionGoal& goal, const World& world) {
  for (const PoseRegion& region : goal.poses) {
    const Transform pose = world.arm()->pose(region.link, end);
    if (region.contains(pose)) continue;
    const Deviation miss = region.deviation(pose);
    return fmt::format("ends with '{}' {:.3g} m and {:.3g} rad from its goal",
                       world.arm()->name_of(region.link), miss.distance, miss.angle);
  }
  return std::nullopt;
}

std::optional<std::string> check_steering(const Path& path, const Steering* steering) {
  for (std::size_t i = 0, count = path.size(); i + 1 < count && steering != nullptr; ++i) {
    if (const char* reason = steering->violation(path[i], path[i + 1]))
      return at_contact(reason, {i, 0}, path);
  }
  return std::nullopt;
}

std::optional<std::string> check_free(const Path& path, Object checker, Context context) {
  const auto contact = checker.find<Checker>()->check_path(path.states(), context);
  if (!contact) return std::nullopt;
  const std::size_t motion = std::min(contact->segment, path.size() - 2);
  const auto state_at = [&](double share) {
    return interpolate(path[motion], path[motion + 1], share);
  };
  return at_contact("is blocked", *contact, path) +
         what_blocks(state_at, contact->fraction, checker, context);
}

std::optional<std::string> check_motions(const Path& path, const World& world,
                                         const ConstrainedChecker* constraints, CallContext& call) {
  // One state is the start, which was checked before planning.
  if (path.size() == 1) return std::nullopt;
  if (const auto exit =
          constraints != nullptr ? constraints->find_exit(path.states()) : std::nullopt) {
    return at_contact(leaving(*constraints), *exit, path);
  }
  if (constraints != nullptr && !constraints->passes_corners(path))
    return "leaves out a corner of its track";
  if (auto fault = check_steering(path, world.steering())) return fault;
  if (const DirectionLimits* limits = world.direction_limits()) {
    if (const std::size_t i = limits->first_forbidden(path.states(), path.size() - 1);
        i + 1 < path.size())
      return at_contact(limits->violation(path[i], path[i + 1]), {i, 0}, path);
  }
  auto fault = call.invoke(world.checker_title(), [&] {
    return check_free(path, world.dependencies().checker, call.context());
  });
  if (fault) return fault;
  return path.times.empty() ? std::nullopt : check_cubics(path, world, constraints, call);
}

}  // namespace vernier::host
