// The part of the final check that judges a trajectory's times, and the rates of the cubics that a
// controller plays between its states.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vernier/robot.hpp>

namespace vernier::host {

/// The limits in force for one trajectory.
struct JointRates {
  /// Each joint's limit on velocity, on acceleration and on jerk. Infinite where it has none.
  std::array<std::vector<double>, 3> most;
  /// Whether the first two joints are x and y on a map, which are limited by their magnitude.
  bool is_planar = false;
};

/// Drops each state that exactly repeats the one before it, time included. Then returns the fault
/// in the times that are left, as words to follow the path's name.
std::optional<std::string> check_times(Path& trajectory);

/// Holds a trajectory whose times have passed to the limits, all along its cubics and up to
/// rounding. The robot is at rest before and after it. Returns the fault in the same way.
std::optional<std::string> check_rates(const Path& trajectory, const Space& space,
                                       const JointRates& limits);

/// Whether each state's acceleration is that of the cubics on both sides of it. Only then does a
/// controller play the same curve when it is given the accelerations too.
bool has_cubic_accelerations(const Path& trajectory);

}  // namespace vernier::host
