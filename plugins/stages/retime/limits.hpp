// Bounds on velocity and acceleration, from the robot, the config and MoveIt's joint_limits.yaml.
#pragma once

#include <vernier/setup.hpp>

#include "common/limits/joint_limits.hpp"
#include "stages/retime/tool_speed.hpp"

namespace vernier::retime {

/// One bound for each joint. For a robot in the plane it is on the whole vector instead.
struct Bound {
  std::vector<double> most;
  bool planar = false;

  /// The largest multiple of a vector that stays within the bound.
  double along(const State& vector, const Space& space) const;
};

struct Limits {
  Bound velocity;
  Bound acceleration;
  ToolSpeed tool{};
};

/// The limits of the robot, the limits file and the config together.
class RobotLimits {
 public:
  explicit RobotLimits(const Setup& setup);

  const limits::JointLimits& joint(std::size_t index) const { return joints_[index]; }
  /// The shares of the limits that a query asks for, or 0 where it does not say.
  void request(double velocity_share, double acceleration_share);
  /// A joint with no limit gets 1, before scaling.
  Limits scaled() const;

 private:
  std::vector<limits::JointLimits> joints_;
  limits::Scaling velocity_;
  limits::Scaling acceleration_;
  bool planar_;
};

}  // namespace vernier::retime
