#include "run/constrained_checker.hpp"

#include <fmt/format.h>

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

ConstrainedChecker::ConstrainedChecker(const World& world, std::span<const Track> tracks,
                                       std::span<const PoseRegion> kept, CallContext& call)
    : inner_(world.checker()),
      inner_screen_(world.dependencies().checker.find<Screen>()),
      inner_tubes_(world.dependencies().checker.find<TubeChecker>()),
      dimension_(world.space().dimension()),
      arm_(world.require_arm()),
      solver_(world.solver(call)),
      facade_(world.dependencies().checker),
      dependencies_(world.dependencies()) {
  for (const Track& track : tracks) constraints_.emplace_back(arm_, track);
  for (const PoseRegion& region : kept) constraints_.emplace_back(arm_, region);
  facade_.offer<Checker>(*this);
  facade_.offer<PathConstraint>(*this);
  if (inner_screen_) facade_.offer<Screen>(*this);
  if (inner_tubes_) facade_.offer<TubeChecker>(*this);
  dependencies_.checker = facade_.object();
}

bool ConstrainedChecker::allows(StateView state) const {
  return std::ranges::all_of(constraints_,
                             [&](const LinkBound& each) { return each.contains(state); });
}

std::optional<Contact> ConstrainedChecker::find_exit(States path) const {
  require_dimension(path, dimension_);
  if (path.count == 1 && !allows(path[0])) return Contact{0, 0};
  for (std::size_t i = 0; i + 1 < path.count; ++i) {
    for (const LinkBound& constraint : constraints_) {
      if (const auto fraction = constraint.find_exit(path[i], path[i + 1], 1))
        return Contact{i, *fraction};
    }
  }
  return std::nullopt;
}

bool ConstrainedChecker::passes_corners(const Path& path) const {
  // The lines overlap near a sharp corner, so a stage may cut it by this many tolerances.
  constexpr double most_cut = 3;
  return std::ranges::all_of(constraints_, [&](const LinkBound& bound) {
    const std::vector<LinkConstraint>& lines = bound.pieces();
    std::size_t next = 1;
    for (std::size_t i = 1; i < path.size() && next < lines.size(); ++i) {
      // Samples lie a tolerance apart.
      const PoseRegion corner = lines[next].region_at(0);
      const Deviation tolerance = corner.tolerance;
      const Arm::MotionBounds most = arm_.bounds(corner.link, corner.point, path[i - 1], path[i]);
      const int count =
          1 + static_cast<int>(std::min(
                  std::max(most.speed / tolerance.distance, most.turn / tolerance.angle), 1e6));
      for (int k = 0; k <= count && next < lines.size(); ++k) {
        const Transform pose =
            arm_.pose(corner.link, interpolate(path[i - 1], path[i], 1.0 * k / count));
        while (next < lines.size() &&
               lines[next].region_at(0).deviation(pose).is_within(tolerance.scaled(most_cut)))
          ++next;
      }
    }
    return next == lines.size();
  });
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
bool ConstrainedChecker::holds_in_tube(const LinkBound& constraint, StateView from, StateView to,
                                       double radius) const {
  const PoseRegion region = constraint.pieces().front().region_at(0);
  const Deviation& tolerance = region.tolerance;
  double used = 0;
  for (const StateView end : {from, to}) {
    State moved(end.begin(), end.end());
    for (double& value : moved) value += std::copysign(radius, value);
    const Arm::MotionBounds stray = arm_.bounds(region.link, region.point, end, moved);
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
    for (const LinkBound& constraint : constraints_) {
      if (!holds_in_tube(constraint, path[i], path[i + 1], radii[i])) return i;
    }
  }
  return free;
}

std::string ConstrainedChecker::why_outside(StateView state) const {
  for (const LinkBound& bound : constraints_) {
    const LinkConstraint& constraint = bound.nearest(state);
    if (constraint.contains(state)) continue;
    const Deviation found = constraint.deviation(state);
    const Deviation most = constraint.region_at(0).tolerance;
    const std::string& name = arm_.name_of(constraint.link());
    if (found.distance > most.distance) {
      return fmt::format(
          "has '{}' {:.3g} m outside {}", name, found.distance - most.distance,
          constraint.is_line() ? "the tolerance of the line" : "the region that it must keep to");
    }
    const bool is_tilted = found.angle > most.angle;
    return fmt::format("has '{}' {} by {:.4g} rad, where the {} allows {:.4g}", name,
                       is_tilted ? "tilted" : "spun", is_tilted ? found.angle : found.spin,
                       constraint.is_line() ? "line" : "cone", is_tilted ? most.angle : most.spin);
  }
  return "";
}

std::string ConstrainedChecker::why_blocked(StateView state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  return allows(state) ? inner_.why_blocked(state, context) : why_outside(state);
}

bool ConstrainedChecker::project(std::span<double> state, Context context) const {
  require_dimension({state.data(), 1, state.size()}, dimension_);
  clamp_to_limits(state, arm_.space());
  std::vector<IkTarget> targets;
  bool is_inside = true;
  for (const LinkBound& bound : constraints_) {
    const LinkConstraint& constraint = bound.nearest(state);
    // A solver takes one target for each link. The first is the narrowest, and the rest are tested.
    if (std::ranges::count(targets, constraint.link(), &IkTarget::link) > 0) continue;
    const Transform pose = arm_.pose(constraint.link(), state);
    const PoseRegion region = constraint.region_near(pose);
    const Deviation margin = margin_in(region.tolerance);
    // The solver may miss by a tenth of the margin, and a state that it gave must count as inside.
    const Deviation slack = margin.scaled(0.1);
    is_inside &= region.deviation(pose).is_within(region.tolerance.minus(margin.minus(slack)));
    targets.push_back(
        region.target_at(region.nearest(pose, region.tolerance.minus(margin)), slack));
  }
  if (is_inside) return targets.size() == constraints_.size() || allows(state);
  const std::optional<State> moved = arm_.solve_nearby(solver_, {targets, state}, context);
  if (!moved || arm_.space().joint_past_limit(*moved, 0) != nullptr || !allows(*moved))
    return false;
  std::ranges::copy(*moved, state.begin());
  return true;
}

}  // namespace vernier::host
