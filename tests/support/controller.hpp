// Plays a trajectory as a ROS controller does, by the power series of one cubic for each pair of
// states. It shares no code with the product.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vernier/path.hpp>

namespace vernier::test {

inline constexpr double no_limit = std::numeric_limits<double>::infinity();
/// A comparison with this shows the fault when it fails.
inline const std::string no_fault;

class Controller {
 public:
  /// Each joint's limits on velocity, acceleration and jerk.
  using Limits = std::array<State, 3>;

  explicit Controller(Path trajectory) : path_(std::move(trajectory)) {}

  /// So many states from each step, evenly spaced in time, and then the last.
  Path states(int per_step) const {
    Path all;
    for (std::size_t step = 0; step + 1 < path_.size(); ++step) {
      for (int k = 0; k < per_step; ++k) all.add(derivative(0, step, 1.0 * k / per_step));
    }
    all.add(path_.back());
    return all;
  }

  /// Empty if the steps last a microsecond or more, and no rate is over its limit by more than one
  /// part in five thousand. In the plane, the first joint's limit is on the vector of x and y.
  /// The robot is at rest before the trajectory, unless its motion there is given.
  std::string fault(const Limits& limits, bool is_planar = false, State velocity = {},
                    State acceleration = {}) const {
    const auto excess = [&](State rate, const State& most) {
      if (is_planar) rate[0] = rate[1] = std::hypot(rate[0], rate[1]);
      double share = 0;
      for (std::size_t j = 0; j < rate.size(); ++j)
        share = std::max(share, std::abs(rate[j]) / most[j]);
      return share > 1.0002 ? share : 0;
    };
    if (path_.times.size() != path_.size()) return "there are no times";
    velocity.resize(path_.dimension);
    acceleration.resize(path_.dimension);
    for (std::size_t step = 0; step + 1 < path_.size(); ++step) {
      const double duration = path_.times[step + 1] - path_.times[step];
      if (duration < 1e-6) return fmt::format("step {} lasts {} s", step, duration);
      for (int order = 1; order <= 3; ++order) {
        const int samples = order == 1 ? 12 : 1;
        for (int k = 0; k <= samples; ++k) {
          if (const double share =
                  excess(derivative(order, step, 1.0 * k / samples), limits[order - 1]);
              share > 0)
            return fmt::format("step {} of {} s uses {} of limit {}", step, duration, share, order);
        }
      }
      // Under a limit on jerk, the acceleration may not jump by more than 10 microseconds allow.
      State jump = derivative(2, step, 0);
      for (std::size_t j = 0; j < jump.size(); ++j) jump[j] = (jump[j] - acceleration[j]) / 1e-5;
      if (excess(jump, limits[2]) > 0) return fmt::format("the acceleration jumps at {}", step);
      acceleration = derivative(2, step, 1);
    }
    for (std::size_t j = 0; j < path_.dimension; ++j) {
      if (path_.velocities[j] != velocity[j]) return "the velocity jumps at the start";
      if (path_.velocities[path_.values.size() - 1 - j] != 0) return "the end is not at rest";
    }
    return "";
  }

  /// Of the position, at a share of one step.
  State derivative(int order, std::size_t step, double share) const {
    const long double span = path_.times[step + 1] - path_.times[step];
    const long double t = share * span;
    State result;
    for (std::size_t j = 0, k = step * path_.dimension; j < path_.dimension; ++j, ++k) {
      const long double from = path_.values[k];
      const long double slope = (path_.values[k + path_.dimension] - from) / span;
      const long double v0 = path_.velocities[k];
      const long double v1 = path_.velocities[k + path_.dimension];
      const long double b = (3 * slope - 2 * v0 - v1) / span;
      const long double c = (v0 + v1 - 2 * slope) / (span * span);
      const std::array by_order{from + t * (v0 + t * (b + t * c)), v0 + t * (2 * b + 3 * t * c),
                                2 * b + 6 * t * c, 6 * c};
      result.push_back(static_cast<double>(by_order[order]));
    }
    return result;
  }

 private:
  Path path_;
};

}  // namespace vernier::test
