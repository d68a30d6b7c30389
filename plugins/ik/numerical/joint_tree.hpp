// A robot's joints, arranged for quick forward kinematics.
#pragma once

#include <Eigen/Geometry>
#include <vernier/geometry.hpp>
#include <vernier/robot.hpp>

namespace vernier::numerical {

struct Placement {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  Eigen::Vector3d translation = Eigen::Vector3d::Zero();

  static Placement from(const Transform& transform);
  Placement operator*(const Placement& child) const {
    return {rotation * child.rotation, rotation * child.translation + translation};
  }
};

/// Holds only the joints that a state moves. Fixed ones are folded into their neighbours, and each
/// joint's frame is turned so that its axis is z.
struct JointTree {
  /// A frame that rides on a joint.
  struct Mount {
    /// An index into `joints`, or -1 for the world.
    int joint = -1;
    Placement placement{};
  };

  /// Its value is multiplier * state[variable] + offset, which covers mimic joints.
  struct MovingJoint {
    Mount mount;
    bool slides;
    int variable;
    double multiplier;
    double offset;

    /// Its frame in the world, given that of the joint that it is mounted on.
    Placement place(const Placement& parent, double state_value) const;
  };

  struct Variable {
    double lower;
    double upper;
    bool slides = false;
    /// Whether a whole turn leaves every link where it is.
    bool is_periodic = true;
    /// Whether every value has an equal one within the limits, so that a search may ignore them.
    bool is_unbounded = false;
  };

  JointTree(const Assembly& assembly, const Space& space);

  std::vector<MovingJoint> joints;
  /// One for each body of the assembly.
  std::vector<Mount> links;
  /// One for each value of a state.
  std::vector<Variable> variables;
  /// A length in metres that is typical of the robot. Distances are measured in it, so that they
  /// weigh about as much as angles do.
  double scale = 0;
};

}  // namespace vernier::numerical
