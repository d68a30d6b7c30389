// A Sampler draws random states of a robot's space.
#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>
#include <vernier/robot.hpp>

namespace vernier {

/// One seed gives the same numbers with every compiler and standard library.
class Sampler {
 public:
  /// Make one for each query, with `context.seed()`.
  Sampler(const Space& space, std::uint64_t seed) : joints_(space.joints), random_(seed) {}

  /// Returns a number from 0 up to, but not including, 1.
  double unit() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

  /// Returns a state that is uniform within the joints' limits. It need not be free.
  State state() {
    State drawn(joints_.size());
    for (std::size_t j = 0; j < drawn.size(); ++j)
      drawn[j] = between(joints_[j].lower, joints_[j].upper);
    return drawn;
  }

  /// Returns a state within the limits, in which each joint is at most `distance` from its value in
  /// `centre`. The distance is weighted, as for Space::distance.
  State near(StateView centre, double distance) {
    State drawn(joints_.size());
    for (std::size_t j = 0; j < drawn.size(); ++j) {
      const Joint& joint = joints_[j];
      const auto limited = [&](double value) {
        return joint.wraps ? value : std::clamp(value, joint.lower, joint.upper);
      };
      const double reach = distance / joint.weight;
      drawn[j] = between(limited(centre[j] - reach), limited(centre[j] + reach));
    }
    return drawn;
  }

 private:
  double between(double low, double high) { return low + unit() * (high - low); }

  std::vector<Joint> joints_;
  std::mt19937_64 random_;
};

}  // namespace vernier
