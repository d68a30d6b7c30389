// How the limits on one joint combine, wherever they come from.
//
// A URDF, its soft limits, the joints that mimic this one, a limits file and the config each give
// some limits, and the tightest of them holds. Velocity and acceleration are then scaled.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace vernier::kinematics {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// In radians or metres, and seconds.
struct JointLimits {
  double lower = -unlimited;
  double upper = unlimited;
  double velocity = unlimited;
  double acceleration = unlimited;
  double jerk = unlimited;

  bool is_bounded() const { return std::isfinite(lower) && std::isfinite(upper); }

  void tighten(const JointLimits& other) {
    lower = std::max(lower, other.lower);
    upper = std::min(upper, other.upper);
    velocity = std::min(velocity, other.velocity);
    acceleration = std::min(acceleration, other.acceleration);
    jerk = std::min(jerk, other.jerk);
  }

  /// These being the limits of a mimic joint at multiplier * leader + offset: those of the leader.
  JointLimits on_leader(double multiplier, double offset) const {
    if (multiplier == 0) return {};
    const auto [low, high] =
        std::minmax({(lower - offset) / multiplier, (upper - offset) / multiplier});
    const double gain = std::abs(multiplier);
    return {low, high, velocity / gain, acceleration / gain, jerk / gain};
  }
};

/// The share of a velocity or acceleration limit to use.
struct Scaling {
  /// A limits file's default. As in MoveIt, it holds only while nobody chooses a share.
  double by_default = 1;
  std::optional<double> configured{};
  std::optional<double> requested{};

  double share() const {
    if (!configured && !requested) return by_default;
    return std::min(configured.value_or(1), requested.value_or(1));
  }
};

}  // namespace vernier::kinematics
