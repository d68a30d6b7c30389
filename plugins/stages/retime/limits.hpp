// Bounds on velocity, acceleration and jerk, from the robot, the config and MoveIt's
// joint_limits.yaml.
#pragma once

#include <vernier/setup.hpp>

#include "lib/kinematics/joint_limits.hpp"
#include "stages/retime/tool_speed.hpp"

namespace vernier::retime {

/// One bound for each joint. For a robot in the plane, x and y are bounded together, by the
/// magnitude of their vector.
struct Bound {
  std::vector<double> most;
  /// The lengths of a unit of x and of y. Empty for any other robot.
  std::vector<double> weights{};

  /// The least time in which a change can be made, if this bounds its rate.
  double time_for(StateView change) const;
  /// The largest multiple of a vector that stays within the bound.
  double along(StateView vector) const { return 1 / time_for(vector); }
};

struct Limits {
  Bound velocity;
  Bound acceleration;
  Bound jerk;
  ToolSpeed tool{};
};

/// The limits of the robot, the limits file and the config together.
class RobotLimits {
 public:
  explicit RobotLimits(const Setup& setup);

  const kinematics::JointLimits& joint(std::size_t index) const { return joints_[index]; }
  /// Whether a joint's limit on acceleration was given for that joint, and not for all at once.
  bool has_own_acceleration(std::size_t joint) const { return has_own_acceleration_[joint]; }
  /// The shares of the limits that a query asks for, or 0 where it does not say.
  void request(double velocity_share, double acceleration_share);
  /// A joint with no limit on its velocity or acceleration gets 1, before scaling. As in MoveIt,
  /// jerk is not scaled.
  kinematics::JointLimits scaled(std::size_t joint) const;
  /// The same for all the joints.
  Limits scaled() const;

 private:
  std::vector<kinematics::JointLimits> joints_;
  std::vector<bool> has_own_acceleration_;
  kinematics::Scaling velocity_;
  kinematics::Scaling acceleration_;
  /// As in a Bound.
  std::vector<double> weights_;
};

}  // namespace vernier::retime
