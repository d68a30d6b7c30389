// Bounds on velocity, acceleration and jerk, from the robot, the config and MoveIt's
// joint_limits.yaml.
#pragma once

#include <vernier/load_check.hpp>
#include <vernier/setup.hpp>

#include "lib/kinematics/joint_limits.hpp"
#include "stages/retime/tool_speed.hpp"

namespace vernier::retime {

/// This holds one bound for each joint. For a robot in the plane, x and y are bounded together, by
/// the magnitude of their vector.
struct Bound {
  std::vector<double> most;
  /// These are the lengths of a unit of x and of y. Any other robot has none.
  std::vector<double> weights{};

  /// Returns the least time in which a change can be made, if this bounds its rate.
  double time_for(StateView change) const;
  /// Returns the largest multiple of a vector that stays within the bound.
  double along(StateView vector) const { return 1 / time_for(vector); }
};

struct Limits {
  Bound velocity;
  Bound acceleration;
  Bound jerk;
  ToolSpeed tool{};
  /// It is null unless efforts or the tool's acceleration are limited.
  const LoadCheck* loads = nullptr;
};

/// This combines the limits of the robot, the limits file and the config.
class RobotLimits {
 public:
  explicit RobotLimits(const Setup& setup);

  const kinematics::JointLimits& joint(std::size_t index) const { return joints_[index]; }
  /// Returns whether a joint's limit on acceleration, of order 2, or on jerk was given for that
  /// joint, and not for all at once.
  bool has_own_limit(std::size_t joint, int order) const {
    return has_own_limits_[joint][order - 2];
  }
  /// Sets the shares of the limits that a query asks for. A share of 0 means that the query does
  /// not say.
  void request(double velocity_share, double acceleration_share);
  /// Returns a joint's limits after scaling. A joint with no limit on its velocity or acceleration
  /// gets 1, before scaling. As in MoveIt, jerk is not scaled.
  kinematics::JointLimits scaled(std::size_t joint) const;
  /// Returns the scaled limits of all the joints.
  Limits scaled() const;

 private:
  std::vector<kinematics::JointLimits> joints_;
  std::vector<std::array<bool, 2>> has_own_limits_;
  kinematics::Scaling velocity_;
  kinematics::Scaling acceleration_;
  /// These are the weights of a Bound.
  std::vector<double> weights_;
};

}  // namespace vernier::retime
