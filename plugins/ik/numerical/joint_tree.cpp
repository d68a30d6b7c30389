#include "ik/numerical/joint_tree.hpp"

#include <map>
#include <numbers>

namespace vernier::numerical {

Placement Placement::from(const Transform& transform) {
  return {Eigen::Matrix<double, 3, 3, Eigen::RowMajor>(transform.rotation.data()),
          Eigen::Vector3d(transform.translation.data())};
}

Placement JointTree::MovingJoint::place(const Placement& parent, double state_value) const {
  Placement frame = parent * mount.placement;
  const double value = multiplier * state_value + offset;
  if (slides) {
    frame.translation += value * frame.rotation.col(2);
    return frame;
  }
  const double cosine = std::cos(value);
  const double sine = std::sin(value);
  const Eigen::Vector3d x = frame.rotation.col(0);
  frame.rotation.col(0) = cosine * x + sine * frame.rotation.col(1);
  frame.rotation.col(1) = cosine * frame.rotation.col(1) - sine * x;
  return frame;
}

JointTree::JointTree(const Assembly& assembly, const Space& space) {
  for (const Joint& joint : space.joints) variables.push_back({joint.lower, joint.upper});

  std::map<std::string, Mount> mount_of;
  for (const Body& body : assembly.bodies) {
    Mount mount = mount_of[body.parent];
    if (body.variable < 0 || body.motion == Motion::fixed) {
      mount.placement = mount.placement * Placement::from(body.relative_pose({}));
    } else {
      const Eigen::Vector3d axis(body.axis.data());
      Eigen::Matrix3d z_to_axis;
      z_to_axis << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal()), axis;
      mount.placement = mount.placement * Placement::from(body.origin) * Placement{z_to_axis};
      const bool slides = body.motion == Motion::prismatic;
      joints.push_back({mount, slides, body.variable, body.multiplier, body.offset});
      mount = {static_cast<int>(joints.size()) - 1, {z_to_axis.transpose()}};

      Variable& variable = variables[body.variable];
      variable.slides |= slides;
      variable.is_periodic &= !slides && body.multiplier == std::round(body.multiplier);
    }
    links.push_back(mount_of[body.name] = mount);
  }

  // URDFs round pi, and a range that is short of a turn by that rounding still counts as one.
  constexpr double almost_a_turn = 2 * std::numbers::pi - 1e-6;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    Variable& variable = variables[i];
    variable.is_unbounded =
        space.joints[i].wraps ||
        (variable.is_periodic && variable.upper - variable.lower >= almost_a_turn);
    if (!space.joints[i].wraps) continue;
    variable.upper = std::numeric_limits<double>::infinity();
    variable.lower = -variable.upper;
  }

  for (const Mount& link : links) {
    double reach = 0;
    for (const Mount* at = &link; at->joint >= 0; at = &joints[at->joint].mount) {
      reach += at->placement.translation.norm();
    }
    scale = std::max(scale, reach / 3);
  }
  if (scale < 1e-6) scale = 1;
}

}  // namespace vernier::numerical
