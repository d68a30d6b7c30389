#include "arm/reference_arm.hpp"

#include <console_bridge/console.h>
#include <urdf_parser/urdf_parser.h>

#include <Eigen/Geometry>

namespace vernier::test {
namespace {

urdf::ModelInterfaceSharedPtr parse_quietly(const std::string& file) {
  const auto level = console_bridge::getLogLevel();
  console_bridge::setLogLevel(console_bridge::CONSOLE_BRIDGE_LOG_ERROR);
  auto model = urdf::parseURDFFile(file);
  console_bridge::setLogLevel(level);
  return model;
}

Eigen::Quaterniond eigen_rotation(const host::LinkPose& pose) {
  return Eigen::Quaterniond(pose.quaternion.data()).normalized();
}

}  // namespace

struct ReferenceArm::Parts {
  double value_of(const urdf::Joint& joint, StateView state) const {
    if (const auto& mimic = joint.mimic) {
      return mimic->multiplier * value_of(*model->getJoint(mimic->joint_name), state) +
             mimic->offset;
    }
    const auto name = std::ranges::find(joints, joint.name);
    return name == joints.end() ? 0 : state[name - joints.begin()];
  }

  Eigen::Isometry3d frame(const std::string& link, StateView state) const {
    const auto& joint = model->links_.at(link)->parent_joint;
    if (!joint) return Eigen::Isometry3d::Identity();
    const auto& [p, q] = joint->parent_to_joint_origin_transform;
    Eigen::Isometry3d pose = frame(joint->parent_link_name, state) *
                             Eigen::Translation3d(p.x, p.y, p.z) *
                             Eigen::Quaterniond(q.w, q.x, q.y, q.z);
    const Eigen::Vector3d axis =
        Eigen::Vector3d(joint->axis.x, joint->axis.y, joint->axis.z).normalized();
    if (joint->type == urdf::Joint::PRISMATIC)
      return pose.translate(value_of(*joint, state) * axis);
    if (joint->type == urdf::Joint::FIXED) return pose;
    return pose.rotate(Eigen::AngleAxisd(value_of(*joint, state), axis));
  }

  urdf::ModelInterfaceSharedPtr model;
  std::vector<std::string> joints;
};

ReferenceArm::ReferenceArm(const std::string& urdf_file, std::vector<std::string> joints)
    : parts_(std::make_unique<Parts>(Parts{parse_quietly(urdf_file), std::move(joints)})) {}
ReferenceArm::~ReferenceArm() = default;

host::LinkPose ReferenceArm::pose(const std::string& link, StateView state) const {
  const Eigen::Isometry3d frame = parts_->frame(link, state);
  const Eigen::Quaterniond q(frame.linear());
  return {link, {frame(0, 3), frame(1, 3), frame(2, 3)}, {q.x(), q.y(), q.z(), q.w()}};
}

PoseError ReferenceArm::error(const host::LinkPose& wanted, StateView state) const {
  const Eigen::Isometry3d frame = parts_->frame(wanted.link, state);
  return {(frame.translation() - Eigen::Vector3d(wanted.position.data())).norm(),
          eigen_rotation(wanted).angularDistance(Eigen::Quaterniond(frame.linear()))};
}

double ReferenceArm::tilt(const host::AxisCone& cone, StateView state) const {
  const Eigen::Vector3d axis =
      parts_->frame(cone.link, state).linear() * Eigen::Vector3d(cone.axis.data());
  const Eigen::Vector3d along(cone.along.data());
  return std::atan2(axis.cross(along).norm(), axis.dot(along));
}

Vector3 ReferenceArm::relative_turn(const host::LinkPose& wanted, StateView state,
                                    bool euler_angles) const {
  const Eigen::Matrix3d r =
      eigen_rotation(wanted).inverse() * parts_->frame(wanted.link, state).linear();
  if (euler_angles)
    return {std::atan2(-r(1, 2), r(2, 2)), std::asin(r(0, 2)), std::atan2(-r(0, 1), r(0, 0))};
  const Eigen::AngleAxisd turn(r);
  const Eigen::Vector3d vector = turn.angle() * turn.axis();
  return {vector.x(), vector.y(), vector.z()};
}

double ReferenceArm::most_tilt(const host::AxisCone& cone, const Path& path) const {
  double most = 0;
  for (const State& state : dense_states(path)) most = std::max(most, tilt(cone, state));
  return most;
}

PoseError ReferenceArm::most_off_line(const std::string& link, const Path& path) const {
  const Eigen::Isometry3d first = parts_->frame(link, path.front());
  const Eigen::Isometry3d last = parts_->frame(link, path.back());
  const Eigen::Quaterniond from(first.linear());
  const Eigen::Quaterniond to(last.linear());
  const Eigen::Vector3d travel = last.translation() - first.translation();
  PoseError most;
  for (const State& state : dense_states(path)) {
    const Eigen::Isometry3d frame = parts_->frame(link, state);
    const Eigen::Quaterniond rotation(frame.linear());
    const Eigen::Vector3d shift = frame.translation() - first.translation();
    const double share =
        std::clamp(travel.norm() > 1e-3
                       ? shift.dot(travel) / travel.squaredNorm()
                       : from.angularDistance(rotation) / std::max(from.angularDistance(to), 1e-9),
                   0.0, 1.0);
    most.distance = std::max(most.distance, (shift - share * travel).norm());
    most.angle = std::max(most.angle, from.slerp(share, to).angularDistance(rotation));
  }
  return most;
}

std::vector<State> dense_states(const Path& path, double step) {
  std::vector<State> states;
  for (std::size_t i = 1; i < path.size(); ++i) {
    double farthest = step;
    for (std::size_t j = 0; j < path.dimension; ++j)
      farthest = std::max(farthest, std::abs(path[i][j] - path[i - 1][j]));
    const int steps = static_cast<int>(std::ceil(farthest / step));
    for (int k = 0; k <= steps; ++k)
      states.push_back(interpolate(path[i - 1], path[i], static_cast<double>(k) / steps));
  }
  return states;
}

}  // namespace vernier::test
