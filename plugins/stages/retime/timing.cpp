#include "stages/retime/timing.hpp"

#include <algorithm>
#include <cmath>

#include "lib/paths/blend.hpp"
#include "stages/retime/ramps.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {

Timing::Timing(paths::Waypoints corners, const paths::Motions& motions, const Limits& limits,
               double dwell)
    : points_(std::move(corners)),
      motions_(motions),
      limits_(limits),
      dwell_(dwell),
      corners_(points_.size()) {
  for (std::size_t i = 1; i < points_.size(); ++i) {
    const double length = motions.length(points_[i - 1], points_[i]);
    const JointVector direction =
        1 / length * (JointVector(points_[i]) - JointVector(points_[i - 1]));
    const double max_speed = std::min(limits.velocity.along(direction),
                                      limits.tool.along(direction, points_[i - 1], points_[i]));
    legs_.push_back({direction, length, max_speed, limits.acceleration.along(direction)});
  }
}

double Timing::straight_length(std::size_t leg) const {
  return legs_[leg].length - corners_[leg].reach - corners_[leg + 1].reach;
}

std::size_t Timing::blend_corners(Context context) {
  for (std::size_t i = 1; i < legs_.size() && !context.stopped(); ++i) blend_corner(i, context);
  return std::ranges::count_if(corners_, [](const Corner& corner) { return corner.reach > 0; });
}

void Timing::blend_corner(std::size_t i, Context context) {
  constexpr int tries = 5;
  const Space& space = motions_.space();
  const JointVector turn = legs_[i].direction - legs_[i - 1].direction;
  // At speed v, a blend of reach d has the acceleration turn * v^2 / 2d.
  const double grip = 2 * limits_.acceleration.along(turn);
  const double full_speed = std::min(legs_[i - 1].max_speed, legs_[i].max_speed);
  const double sharpness = space.distance(legs_[i - 1].direction, legs_[i].direction);
  // A third of each leg stays straight, since only there can the speed change.
  double reach =
      std::min({legs_[i - 1].length / 3, legs_[i].length / 3, full_speed * full_speed / grip});
  for (int attempt = 0; attempt < tries; ++attempt, reach /= 3) {
    const double chords = std::clamp(std::sqrt(reach * sharpness / (4 * chord_error)), 2.0, 1e4);
    const paths::Waypoints curve = paths::blend(points_[i - 1], points_[i], points_[i + 1], reach,
                                                static_cast<int>(std::ceil(chords)), space);
    if (motions_.allows(curve, motions_.cost({curve.front(), points_[i], curve.back()}), context)) {
      corners_[i] = {reach, std::sqrt(grip * reach)};
      return;
    }
  }
}

bool Timing::slow_or_stop(double from, double to) {
  bool has_blend = false;
  for (auto corner = std::ranges::lower_bound(corners_, from, {}, &Corner::left_at);
       corner != corners_.end() && corner->entered_at <= to; ++corner) {
    has_blend = has_blend || corner->has_changed || corner->reach > 0;
    if (corner->reach == 0 || std::exchange(corner->has_changed, true)) continue;
    if (corner->speed > corner->reach / dwell_) {
      // It then lasts at least twice the dwell.
      corner->max_speed = corner->reach / dwell_;
    } else {
      corner->reach = corner->max_speed = 0;
    }
  }
  return has_blend;
}

Trajectory Timing::trajectory() {
  for (Corner& corner : corners_) corner.speed = corner.max_speed;
  fit_speeds(
      legs_.size(), [&](std::size_t i) -> double& { return corners_[i].speed; },
      [&](std::size_t i) { return legs_[i].max_acceleration * straight_length(i); });
  std::vector<Phase> phases;
  double now = 0;
  for (std::size_t i = 0; i < legs_.size(); ++i) {
    corners_[i].has_changed = false;
    corners_[i].entered_at = now;
    if (i > 0) now += phases.emplace_back(corner_phase(i)).duration;
    corners_[i].left_at = now;
    const std::size_t first = phases.size();
    add_leg(i, phases);
    for (const Phase& phase : std::span(phases).subspan(first)) now += phase.duration;
  }
  corners_.back().entered_at = corners_.back().left_at = now;
  return {std::move(phases), points_.back()};
}

Phase Timing::corner_phase(std::size_t i) const {
  const Corner& corner = corners_[i];
  const JointVector& in = legs_[i - 1].direction;
  const double duration = corner.reach > 0 ? 2 * corner.reach / corner.speed : dwell_;
  return {{JointVector(points_[i]).add(-corner.reach, in), corner.speed * in,
           corner.speed / duration * (legs_[i].direction - in)},
          duration};
}

void Timing::add_leg(std::size_t i, std::vector<Phase>& phases) const {
  const Leg& leg = legs_[i];
  for (const Ramp& ramp : ramps_along(straight_length(i), corners_[i].speed, corners_[i + 1].speed,
                                      leg.max_speed, leg.max_acceleration)) {
    phases.push_back(
        {{JointVector(points_[i]).add(corners_[i].reach + ramp.distance, leg.direction),
          ramp.speed * leg.direction, ramp.acceleration * leg.direction},
         ramp.duration});
  }
}

}  // namespace vernier::retime
