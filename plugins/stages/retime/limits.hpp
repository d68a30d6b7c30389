// Bounds on velocity and acceleration, from the robot, the config and MoveIt's joint_limits.yaml.
#pragma once

#include <vernier/setup.hpp>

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
};

/// The tightest limit given for each joint, or 1 where none is.
Limits read_limits(const Setup& setup);

}  // namespace vernier::retime
