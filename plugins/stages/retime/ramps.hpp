// The fastest way along one stretch, between two speeds: a trapezoid of speed against time.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace vernier::retime {

/// A ramp is a time of constant acceleration.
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

/// Lowers the speed at each end of a row of stretches to what can be reached from the end before,
/// and shed before the next. `speed_at(i)` gives a reference to the speed where stretch i begins,
/// and `room(i)` that stretch's length times its greatest acceleration.
template <class SpeedAt, class Room>
void fit_speeds(std::size_t stretches, const SpeedAt& speed_at, const Room& room) {
  const auto bound = [&](std::size_t stretch, double from, double& to) {
    to = std::min(to, std::sqrt(from * from + 2 * room(stretch)));
  };
  for (std::size_t i = 0; i < stretches; ++i) bound(i, speed_at(i), speed_at(i + 1));
  for (std::size_t i = stretches; i-- > 0;) bound(i, speed_at(i + 1), speed_at(i));
}

/// A Stretch has a length, and limits on speed and acceleration. Its top speed may be 0 only for a
/// stretch of no length, which is a stop.
struct Stretch {
  double length;
  double top_speed;
  double acceleration;
};

/// Returns the speed at the start of each stretch, and the last speed, which is 0. The robot plans
/// to brake with only `share` of its limits. If it enters too fast for that, it uses all of them,
/// and raises the top speeds to match. The result is empty if it cannot stop in time.
inline std::vector<double> speeds_from(double entry, std::vector<Stretch>& stretches,
                                       double share) {
  const auto room = [&](std::size_t i) {
    return 2 * stretches[i].acceleration * stretches[i].length;
  };
  std::vector<double> speeds(stretches.size() + 1);
  for (std::size_t i = stretches.size(); i-- > 1;) {
    speeds[i] = std::min({stretches[i - 1].top_speed, stretches[i].top_speed,
                          std::sqrt(speeds[i + 1] * speeds[i + 1] + share * room(i))});
  }
  speeds[0] = entry;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const double square = speeds[i] * speeds[i];
    const double least = std::sqrt(std::max(square - room(i) * (1 + 1e-9), 0.0));
    if (least > 0 && (i + 1 == stretches.size() || stretches[i + 1].top_speed == 0)) return {};
    speeds[i + 1] = std::clamp(speeds[i + 1], least, std::sqrt(square + room(i)));
    stretches[i].top_speed = std::max({stretches[i].top_speed, speeds[i], speeds[i + 1]});
  }
  return speeds;
}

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
    if (duration < 1e-14 * length / peak) return;
    covered =
        ramps.emplace_back(Ramp{covered, speed, acceleration, duration}).distance_after(duration);
  };
  add(entry, a, (peak - entry) / a);
  add(peak, 0, cruise / peak);
  add(peak, -a, (peak - exit) / a);
  return ramps;
}

/// Works as `ramps_along` does, but no ramp is shorter than `shortest` seconds, unless it is the
/// only one.
inline std::vector<Ramp> long_ramps_along(double length, double entry, double exit,
                                          double max_speed, double max_acceleration,
                                          double shortest) {
  const auto ramp_time = [&](double end, double peak) {
    return peak > end ? std::max((peak - end) / max_acceleration, shortest) : 0;
  };
  const auto ramp_length = [&](double end, double peak) {
    return (end + peak) / 2 * ramp_time(end, peak);
  };
  const auto cruise_time = [&](double peak) {
    return (length - ramp_length(entry, peak) - ramp_length(exit, peak)) / peak;
  };
  double peak = std::max(entry, exit);
  if (peak > 0 && cruise_time(peak) < shortest) {
    const double duration = 2 * length / (entry + exit);
    return {{0, entry, (exit - entry) / duration, duration}};
  }
  // Bisect for the highest peak that leaves a long enough cruise.
  double too_high = max_speed;
  if (cruise_time(max_speed) >= shortest) peak = max_speed;
  while (too_high - peak > 1e-6 * too_high) {
    const double middle = (peak + too_high) / 2;
    (cruise_time(middle) >= shortest ? peak : too_high) = middle;
  }
  std::vector<Ramp> ramps;
  if (const double time = ramp_time(entry, peak); time > 0)
    ramps.push_back({0, entry, (peak - entry) / time, time});
  ramps.push_back({ramp_length(entry, peak), peak, 0, cruise_time(peak)});
  if (const double time = ramp_time(exit, peak); time > 0)
    ramps.push_back({length - ramp_length(exit, peak), peak, (exit - peak) / time, time});
  return ramps;
}

}  // namespace vernier::retime
