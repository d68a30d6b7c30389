// The range and top speed of each joint of a URDF that moves by itself.
#pragma once

#include <string>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/robot.hpp>

#include "lib/kinematics/joint_limits.hpp"

namespace vernier::models {

/// This holds what a URDF says of one joint that moves.
struct StatedLimits {
  std::string joint;
  /// This is the joint's place, as "file:line".
  std::string where;
  bool angular = false;
  /// These limits come from <limit>. A continuous joint has no bounds.
  kinematics::JointLimits hard{};
  /// These limits come from <safety_controller>.
  kinematics::JointLimits soft{};
  /// For a mimic joint, its value is multiplier * leader + offset.
  double multiplier = 1;
  double offset = 0;
};

/// A free joint moves by itself. Its followers are the joints that mimic it.
struct FreeJoint {
  StatedLimits own;
  std::vector<StatedLimits> followers{};

  /// Returns the joint's value while nothing gives it one. As in MoveIt, that is 0, or the middle
  /// of limits that leave out 0.
  double rest() const;
  /// Returns whether the soft limits would take anything from its range.
  bool has_narrower_soft_limits() const;
  /// Returns the joint within its own limits, its followers' and `configured`. What the user may
  /// not expect of that is added to `remarks`. Throws InputError when no range is left.
  Joint combined(bool use_soft_limits, const kinematics::JointLimits& configured,
                 std::vector<std::string>& remarks) const;
};

}  // namespace vernier::models
