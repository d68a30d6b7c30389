// MoveIt's joint_limits.yaml.
#pragma once

#include <vector>
#include <vernier/setup.hpp>

#include "lib/kinematics/joint_limits.hpp"

namespace vernier::retime {

struct LimitsFile {
  /// Each joint of the robot's states has an entry, which includes the limits of the joints that
  /// mimic it.
  std::vector<kinematics::JointLimits> joints;
  double default_velocity_share = 1;
  double default_acceleration_share = 1;
};

/// Throws InputError.
LimitsFile read_limits_file(const std::string& path, const Setup& setup);

}  // namespace vernier::retime
