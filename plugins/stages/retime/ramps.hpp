// The fastest way along one stretch, between two speeds: a trapezoid of speed against time.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace vernier::retime {

/// A time of constant acceleration.
struct Ramp {
  /// These two are at its start.
  double distance;
  double speed;
  double acceleration;
  double duration;

  double distance_after(double time) const {
    return distance + (speed + acceleration * time / 2) * time;
  }
};

/// Speeds up, cruises and slows down, as far as each is needed. The exit speed must be within reach
/// of the entry speed.
inline std::vector<Ramp> ramps_along(double length, double entry, double exit, double max_speed,
                                     double max_acceleration) {
  const double a = max_acceleration;
  const double peak =
      std::min(max_speed, std::sqrt(a * length + (entry * entry + exit * exit) / 2));
  const double cruise = length - (2 * peak * peak - entry * entry - exit * exit) / (2 * a);
  std::vector<Ramp> ramps;
  double covered = 0;
  const auto add = [&](double speed, double acceleration, double duration) {
    // Anything shorter is rounding error.
    if (duration < 1e-7 * std::min(length / peak, peak / a)) return;
    covered =
        ramps.emplace_back(Ramp{covered, speed, acceleration, duration}).distance_after(duration);
  };
  add(entry, a, (peak - entry) / a);
  add(peak, 0, cruise / peak);
  add(peak, -a, (peak - exit) / a);
  return ramps;
}

}  // namespace vernier::retime
