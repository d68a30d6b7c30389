#include "stages/retime/jerk.hpp"

#include <algorithm>
#include <cmath>

namespace vernier::retime {
namespace {

/// The time of a straight motion from rest to rest.
double straight_time(const JointVector& step, const Bound& velocity, const Bound& acceleration) {
  const double cruise = velocity.time_for(step);
  const double square = acceleration.time_for(step);
  return cruise * cruise > square ? cruise + square / cruise : 2 * std::sqrt(square);
}

bool suffices(const Trajectory& trajectory, const Bound& jerk, double window) {
  const std::vector<double> knots = trajectory.knots(window);
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double between = (knots[i - 1] + knots[i]) / 2;
    if (jerk.time_for(trajectory.jerk_at(between, window)) > 1 + 1e-10) return false;
  }
  return true;
}

}  // namespace

Limits limits_for(Limits limits, double window) {
  // Within a window, the acceleration may go from one limit to the opposite one.
  for (std::size_t j = 0; window > 0 && j < limits.jerk.most.size(); ++j)
    limits.acceleration.most[j] =
        std::min(limits.acceleration.most[j], limits.jerk.most[j] * window / 2);
  return limits;
}

double best_window(const paths::Waypoints& path, const Limits& limits) {
  constexpr int tries = 60;
  // In seconds. A narrower window gains nothing, and rounding in its times would show as jerk.
  constexpr double narrowest = 1e-4;
  double widest = 0;
  JointVector travel(path[0].size());
  for (std::size_t j = 0; j < travel.size(); ++j) {
    widest = std::max(widest, 2 * limits.acceleration.most[j] / limits.jerk.most[j]);
    for (std::size_t i = 1; i < path.size(); ++i)
      travel[j] += std::abs(path[i][j] - path[i - 1][j]);
  }
  if (widest == 0) return 0;

  std::pair best{kinematics::unlimited, narrowest};
  double window = widest;
  for (int i = 0; i < tries && window > narrowest; ++i, window *= 0.8) {
    // The window can often be narrowed by half afterwards.
    const double time =
        straight_time(travel, limits.velocity, limits_for(limits, window).acceleration) +
        0.7 * window;
    best = std::min(best, {time, window});
  }
  return best.second;
}

double narrow_window(const Trajectory& trajectory, const Bound& jerk, double window) {
  if (window == 0) return 0;
  for (const double share : {0.5, 0.6, 0.7, 0.85}) {
    if (suffices(trajectory, jerk, share * window)) return share * window;
  }
  return window;
}

}  // namespace vernier::retime
