#include "tool/constrained_checker.hpp"

#include <algorithm>
#include <numbers>

namespace vernier::host {
namespace {

/// What a projected state leaves unused of a tolerance, so that short motions from it stay inside:
/// a quarter, but at most 1 cm or 0.03 rad.
Deviation margin_in(const Deviation& tolerance) {
  const auto part = [](double whole, double most) {
    return whole == unbounded ? unbounded : std::min(whole / 4, most);
  };
  return {part(tolerance.distance, 0.01), part(tolerance.angle, 0.03), part(tolerance.spin, 0.03)};
}

}  // namespace

ConstrainedChecker::ConstrainedChecker(const World& world, const CheckedSolver& solver,
                                       std::vector<LinkConstraint> constraints)
    : inner_(world.checker()),
      inner_screen_(world.dependencies().checker.find<Screen>()),
      inner_tubes_(world.dependencies().checker.find<TubeChecker>()),
      dimension_(world.space().dimension()),
      solver_(solver),
      constraints_(std::move(constraints)),
      facade_(world.dependencies().checker),
      dependencies_(world.dependencies()) {
  facade_.offer<Checker>(*this);
  facade_.offer<PathConstraint>(*this);
  if (inner_screen_) facade_.offer<Screen>(*this);
  if (inner_tubes_) facade_.offer<TubeChecker>(*this);
  dependencies_.checker = facade_.object();
}

bool ConstrainedChecker::allows(StateView state) const {
  return std::ranges::all_of(constraints_,
                             [&](const LinkConstraint& each) { return each.contains(state); });
}

std::optional<Contact> ConstrainedChecker::find_exit(States path) const {
  require_dimension(path, dimension_);
  if (path.count == 1 && !allows(path[0])) return Contact{0, 0};
  for (std::size_t i = 0; i + 1 < path.count; ++i) {
    for (const LinkConstraint& constraint : constraints_) {
      if (const auto fraction = constraint.find_exit(path[i], path[i + 1]))
        return Contact{i, *fraction};
    }
  }
  return std::nullopt;
}

States ConstrainedChecker::allowed_part(States states) const {
  require_dimension(states, dimension_);
  std::size_t count = 0;
  while (count < states.count && allows(states[count])) ++count;
  return {states.values, count, states.dimension};
}

std::size_t ConstrainedChecker::first_blocked(States states, Context context) const {
  const States allowed = allowed_part(states);
  return allowed.count == 0 ? 0 : inner_.first_blocked(allowed, context);
}

std::size_t ConstrainedChecker::find_suspect(States states, Find which, Context context) const {
  const States allowed = allowed_part(states);
  if (allowed.count == 0 || (which == Find::any && allowed.count < states.count))
    return allowed.count;
  return inner_screen_->find_suspect(allowed, which, context);
}

std::optional<Contact> ConstrainedChecker::check_path(States path, Context context) const {
  const std::optional<Contact> exit = find_exit(path);
  if (exit && exit->segment == 0) return exit;
  if (exit) path.count = exit->segment + 1;
  const std::optional<Contact> contact = inner_.check_path(path, context);
  return contact ? contact : exit;
}

// A state in the tube puts the link only so far from where the motion puts it. That uses a share
// of the tolerance, and the motion itself must keep within the rest.
bool ConstrainedChecker::holds_in_tube(const LinkConstraint& constraint, StateView from,
                                       StateView to, double radius) const {
  const PoseRegion region = constraint.region_at(0);
  const Deviation& tolerance = region.tolerance;
  double used = 0;
  for (const StateView end : {from, to}) {
    State moved(end.begin(), end.end());
    for (double& value : moved) value += std::copysign(radius, value);
    const Arm::MotionBounds stray = solver_.arm().bounds(region.link, region.point, end, moved);
    const double spin = stray.turn / std::cos(std::min(tolerance.angle, std::numbers::pi) / 2);
    used = std::max({used, stray.speed / tolerance.distance, stray.turn / tolerance.angle,
                     spin / tolerance.spin});
  }
  return used < 1 && !constraint.find_exit(from, to, 1 - used);
}

std::size_t ConstrainedChecker::first_unproved(States path, std::span<const double> radii,
                                               Context context) const {
  const std::size_t free = inner_tubes_->first_unproved(path, radii, context);
  for (std::size_t i = 0; i < free; ++i) {
    for (const LinkConstraint& constraint : constraints_) {
      if (!holds_in_tube(constraint, path[i], path[i + 1], radii[i])) return i;
    }
  }
  return free;
}

std::string ConstrainedChecker::why_blocked(StateView state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  for (const LinkConstraint& constraint : constraints_) {
    if (!constraint.contains(state)) return constraint.why_outside(state);
  }
  return inner_.why_blocked(state, context);
}

bool ConstrainedChecker::project(std::span<double> state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  const Arm& arm = solver_.arm();
  for (std::size_t j = 0; j < state.size(); ++j) {
    const Joint& joint = arm.space().joints[j];
    if (!joint.wraps) state[j] = std::clamp(state[j], joint.lower, joint.upper);
  }
  std::vector<IkTarget> targets;
  bool is_inside = true;
  for (const LinkConstraint& constraint : constraints_) {
    // A solver takes one target for each link. The first is the narrowest, and the rest are tested.
    if (std::ranges::count(targets, constraint.link(), &IkTarget::link) > 0) continue;
    const Transform pose = arm.pose(constraint.link(), state);
    const PoseRegion region = constraint.region_near(pose);
    const Deviation margin = margin_in(region.tolerance);
    // The solver may miss by a tenth of the margin, and a state that it gave must count as inside.
    const Deviation slack = margin.scaled(0.1);
    is_inside &= region.deviation(pose).is_within(region.tolerance.minus(margin.minus(slack)));
    targets.push_back(
        target_in(region, region.nearest(pose, region.tolerance.minus(margin)), slack));
  }
  if (is_inside) return targets.size() == constraints_.size() || allows(state);
  const std::optional<State> moved = solver_.solve_nearby({targets, state}, context);
  if (!moved || joint_past_limit(*moved, arm.space(), 0) != nullptr || !allows(*moved))
    return false;
  std::ranges::copy(*moved, state.begin());
  return true;
}

}  // namespace vernier::host
