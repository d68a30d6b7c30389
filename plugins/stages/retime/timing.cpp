#include "stages/retime/timing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lib/paths/blend.hpp"
#include "stages/retime/ramps.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {

paths::Waypoints cut_for_steady_tool(const paths::Waypoints& corners, const Limits& limits) {
  constexpr double most_change = 0.022;
  constexpr double most_pieces = 16;
  paths::Waypoints points{corners.front()};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const JointVector step = JointVector(corners[i]) - JointVector(corners[i - 1]);
    const auto [least, most] = limits.tool.speed_range(step, corners[i - 1], corners[i]);
    const bool is_tool_slowest =
        limits.tool.along(step, corners[i - 1], corners[i]) < limits.velocity.along(step);
    const int count = static_cast<int>(
        is_tool_slowest ? std::min(std::ceil((1 - least / most) / most_change), most_pieces) : 1);
    for (int k = 1; k < count; ++k)
      points.push_back(interpolate(corners[i - 1], corners[i], 1.0 * k / count));
    points.push_back(corners[i]);
  }
  return points;
}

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
    Leg& leg = legs_.emplace_back(Leg{direction, length, 0, limits.acceleration.along(direction)});
    if (!is_paced(motions, limits)) {
      leg.max_speed = top_speed(i - 1, 0, length);
      continue;
    }
    // A corner has one speed for both its legs. On a track, the tool must keep its own speed
    // through the corner, so each leg is measured in the time that it takes at its top speed.
    const double unit = top_speed(i - 1, length / 3, 2 * length / 3);
    leg = {unit * direction, length / unit, 1, leg.max_acceleration / unit};
  }
}

double Timing::top_speed(std::size_t leg, double from, double to) const {
  const JointVector& direction = legs_[leg].direction;
  const auto at = [&](double distance) {
    return interpolate(points_[leg], points_[leg + 1], distance / legs_[leg].length);
  };
  return std::min(limits_.velocity.along(direction),
                  limits_.tool.is_limited() ? limits_.tool.along(direction, at(from), at(to))
                                            : kinematics::unlimited);
}

double Timing::straight_length(std::size_t leg) const {
  return legs_[leg].length - corners_[leg].reach - corners_[leg + 1].reach;
}

std::vector<double> Timing::attainable_speeds(double share) const {
  std::vector<double> speeds(points_.size());
  for (std::size_t i = 1; i < legs_.size(); ++i) speeds[i] = turns_back(i) ? 0 : 1;
  fit_speeds(
      legs_.size(), [&](std::size_t i) -> double& { return speeds[i]; },
      [&](std::size_t i) { return share * legs_[i].max_acceleration * legs_[i].length; });
  return speeds;
}

// A track has many slight corners, and the widest blends spare the arm a jolt at each. But the
// speed cannot change in a blend, so those near a stop are kept narrow.
std::size_t Timing::blend_corners(Context context) {
  const bool paced = is_paced(motions_, limits_);
  const std::vector<double> fastest = paced ? attainable_speeds(1) : std::vector<double>();
  const std::vector<double> surely = paced ? attainable_speeds(0.7) : std::vector<double>();
  for (std::size_t i = 1; i < legs_.size() && !context.stopped(); ++i) {
    const double speed = !paced          ? std::min(legs_[i - 1].max_speed, legs_[i].max_speed)
                         : surely[i] < 1 ? fastest[i]
                                         : kinematics::unlimited;
    blend_corner(i, speed, context);
  }
  return std::ranges::count_if(corners_, [](const Corner& corner) { return corner.reach > 0; });
}

bool Timing::turns_back(std::size_t i) const {
  // This is the cosine of 100 degrees.
  constexpr double sharpest = -0.17;
  const auto place = [&](std::size_t k) {
    if (!limits_.tool.is_limited()) return points_[k];
    const Vector3 position = limits_.tool.position_at(points_[k]);
    return State(position.begin(), position.end());
  };
  const JointVector in = JointVector(place(i)) - JointVector(place(i - 1));
  const JointVector out = JointVector(place(i + 1)) - JointVector(place(i));
  const auto product = [](StateView a, StateView b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  // A tool that only turns on the spot has no direction.
  const double lengths = std::sqrt(product(in, in) * product(out, out));
  return lengths > 1e-10 && product(in, out) < sharpest * lengths;
}

void Timing::blend_corner(std::size_t i, double speed, Context context) {
  // A blend could cut off such a tip and still stay within the tolerance of both its lines.
  if (motions_.is_on_line() && turns_back(i)) return;
  constexpr int tries = 5;
  const Space& space = motions_.space();
  const JointVector turn = legs_[i].direction - legs_[i - 1].direction;
  // At speed v, a blend of reach d has the acceleration turn * v^2 / 2d.
  const double grip = 2 * limits_.acceleration.along(turn);
  const double full_speed =
      is_paced(motions_, limits_) ? 1 : std::min(legs_[i - 1].max_speed, legs_[i].max_speed);
  const double sharpness = space.distance(legs_[i - 1].direction, legs_[i].direction);
  // A third of each leg stays straight, since only there can the speed change.
  double reach = std::min(legs_[i - 1].length, legs_[i].length) / 3;
  if (const double needed = speed * speed / grip; needed > 0) reach = std::min(reach, needed);
  for (int attempt = 0; attempt < tries; ++attempt, reach /= 3) {
    const double chords = std::clamp(std::sqrt(reach * sharpness / (4 * chord_error)), 2.0, 1e4);
    const paths::Waypoints curve = paths::parabola(
        interpolate(points_[i], points_[i - 1], reach / legs_[i - 1].length), points_[i],
        interpolate(points_[i], points_[i + 1], reach / legs_[i].length),
        static_cast<int>(std::ceil(chords)));
    if (motions_.allows(curve, motions_.cost({curve.front(), points_[i], curve.back()}), context)) {
      corners_[i] = {reach, std::min(std::sqrt(grip * reach), full_speed)};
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
  // The tool's speed needs to be held down only on what the blends have left straight.
  for (std::size_t i = 0; i < legs_.size() && is_paced(motions_, limits_); ++i) {
    legs_[i].max_speed =
        std::min(1.0, top_speed(i, corners_[i].reach, legs_[i].length - corners_[i + 1].reach));
    for (Corner* end : {&corners_[i], &corners_[i + 1]})
      end->speed = std::min(end->speed, legs_[i].max_speed);
  }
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
