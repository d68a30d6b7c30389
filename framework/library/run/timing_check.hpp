// The part of the final check that judges a trajectory's times, and the rates of the cubics that a
// controller plays between its states.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vernier/rate_limits.hpp>
#include <vernier/robot.hpp>

#include "loader/instance.hpp"

namespace vernier::host {

/// The limits in force for one trajectory: on velocity, on acceleration and on jerk. Each is
/// infinite where there is none.
struct JointRates {
  /// For each joint.
  std::array<std::vector<double>, 3> most;
  /// For the magnitude of x and y on a map, which are the first two joints.
  std::array<double, 3> planar{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  TimingRules rules{};
};

/// Drops each state of a trajectory that exactly repeats the one before it, time included.
void drop_repeated_states(Path& trajectory);

/// Returns the fault in a trajectory's times, as words to follow the path's name.
std::optional<std::string> check_times(const Path& trajectory);

/// Holds a trajectory whose times have passed to the limits, all along its cubics and up to
/// rounding. The robot is at rest before and after it, unless it `is_part` of a longer trajectory,
/// whose accelerations there are those that it states. Returns the fault in the same way.
std::optional<std::string> check_rates(const Path& trajectory, const Space& space,
                                       const JointRates& limits, bool is_part = false);

/// Holds such a trajectory to the joints' efforts and the tool's acceleration, with what the robot
/// carries now. Returns the fault in the same way.
std::optional<std::string> check_loads(const Path& trajectory, const Dependencies& world,
                                       const TimingRules& rules);

/// Whether each state's acceleration is that of the cubics on both sides of it. Only then does a
/// controller play the same curve when it is given the accelerations too.
bool has_cubic_accelerations(const Path& trajectory);

}  // namespace vernier::host
