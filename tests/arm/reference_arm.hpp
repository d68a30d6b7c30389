// Forward kinematics that shares no code with the product: urdfdom's own model, and Eigen.
#pragma once

#include <memory>
#include <string>
#include <vector>
#include <vernier/host/query.hpp>

namespace vernier::test {

/// In metres and radians.
struct PoseError {
  double distance = 0;
  double angle = 0;
};

class ReferenceArm {
 public:
  /// `joints` names the values of a state. The other joints stay at 0.
  ReferenceArm(const std::string& urdf_file, std::vector<std::string> joints);
  ~ReferenceArm();

  host::LinkPose pose(const std::string& link, StateView state) const;
  PoseError error(const host::LinkPose& wanted, StateView state) const;
  /// The angle between an axis of a link and a direction in the world.
  double tilt(const host::AxisCone& cone, StateView state) const;
  /// A link's orientation relative to the wanted one: as intrinsic x-y-z Euler angles, or else as a
  /// rotation vector.
  Vector3 relative_turn(const host::LinkPose& wanted, StateView state, bool euler_angles) const;

  /// The worst of each along a path, at steps of 0.001 in any joint.
  double most_tilt(const host::AxisCone& cone, const Path& path) const;
  /// From the line between a link's first and last pose, along which it turns evenly.
  PoseError most_off_line(const std::string& link, const Path& path) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The states of a path, with others between them so that no joint moves more than `step`.
std::vector<State> dense_states(const Path& path, double step = 0.001);

}  // namespace vernier::test
