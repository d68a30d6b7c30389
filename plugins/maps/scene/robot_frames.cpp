#include "maps/scene/robot_frames.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "maps/scene/geometry_messages.hpp"

namespace vernier::scene {
namespace {

/// Returns what a planar joint keeps of a pose: x, y and the turn about z.
Transform planar_part(const Transform& pose) {
  return Transform::shift({pose.translation[0], pose.translation[1], 0}) *
         Transform::turn({0, 0, 1}, std::atan2(pose.rotation[3], pose.rotation[0]));
}

}  // namespace

void RobotFrames::add_fixed_frames(const std::vector<FixedFrame>& frames, Context context) {
  planning_frame_names_.insert("");
  const VirtualJoint& mount = robot_->virtual_joint;
  if (mount.type != "fixed") {
    planning_frame_names_.insert(mount.parent_frame.substr(mount.parent_frame.starts_with('/')));
  } else if (has_robot()) {
    planning_frame_names_.insert(robot_->links.bodies.front().name);
  }
  // MoveIt always lists the planning frame as fixed to itself, which names it without an SRDF.
  for (const FixedFrame& fixed : frames) {
    if (fixed.frame.empty() || fixed.frame == fixed.parent)
      planning_frame_names_.insert(fixed.parent);
  }
  for (const FixedFrame& fixed : frames) {
    // The world stands for the planning frame, unless the scene places it somewhere else.
    const bool is_in_world = (fixed.parent == "world" || fixed.parent == mount.parent_frame) &&
                             std::ranges::count(frames, fixed.parent, &FixedFrame::frame) == 0;
    if (planning_frame_names_.contains(fixed.parent) || is_in_world) {
      fixed_frames_[fixed.frame] = fixed.pose;
    } else if (has_robot()) {
      context.warn(
          fmt::format("{}: this transform is ignored, as in MoveIt: its header must have "
                      "the frame being placed, and child_frame_id the planning frame",
                      fixed.where));
    }
  }
}

void RobotFrames::set_joints(const RobotState& state, StateView others, Context context) {
  State values = others.empty() ? robot_->rest : State(others.begin(), others.end());
  unknown_joints_.clear();
  if (others.empty())
    std::ranges::copy(robot_->planned_joints(),
                      std::inserter(unknown_joints_, unknown_joints_.end()));
  std::vector<std::string> strangers;
  for (const auto& [name, value] : state.joints) {
    if (const auto joint = robot_->find_joint(name)) {
      values[*joint] = value;
      unknown_joints_.erase(*joint);
    } else if (std::ranges::count(robot_->links.bodies, name, &Body::joint) == 0) {
      strangers.push_back(name);
    }
  }
  link_poses_ = robot_->links.poses(values);
  if (strangers.empty() || !has_robot()) return;
  context.warn(fmt::format("{}: the robot has no joint named {}; is the scene for another robot?",
                           state.where, fmt::join(strangers, ", ")));
}

void RobotFrames::set_base(const RobotState& state, Context context) {
  const VirtualJoint& mount = robot_->virtual_joint;
  const bool is_known =
      mount.type != "fixed" || std::ranges::count(state.bases, mount.name, &BasePose::joint) > 0;
  for (const BasePose& given : state.bases) {
    // A lone joint of another name must be the base's, in an SRDF that the config does not give.
    const bool is_base =
        given.joint.empty() || given.joint == mount.name || (!is_known && state.bases.size() == 1);
    if (!is_base) {
      if (is_known) {
        context.warn(
            fmt::format("{}: the robot has no multi-DOF joint '{}'", given.where, given.joint));
      } else if (has_robot()) {
        throw InputError(given.where +
                         ": of several multi-DOF joints, none is the SRDF's virtual joint");
      }
      continue;
    }
    const auto frame = fixed_frames_.find(given.frame);
    const bool is_elsewhere = frame != fixed_frames_.end()
                                  ? !is_identity(frame->second)
                                  : mount.type != "fixed" && given.frame != "world" &&
                                        !planning_frame_names_.contains(given.frame);
    if (is_elsewhere) {
      throw InputError(fmt::format("{}: give the base's pose in the planning frame, not in '{}'",
                                   given.where, given.frame));
    }
    if (mount.type == "fixed" && !find_link(given.frame)) planning_frame_names_.insert(given.frame);
    base_ = mount.type == "planar" ? planar_part(given.pose) : given.pose;
  }
}

std::optional<std::size_t> RobotFrames::find_link(const std::string& name) const {
  const std::vector<Body>& links = robot_->links.bodies;
  const auto link = std::ranges::find(links, name, &Body::name);
  if (link == links.end()) return std::nullopt;
  return link - links.begin();
}

std::optional<Transform> RobotFrames::find_robot_frame(const std::string& name) const {
  if (const auto link = find_link(name)) return root() * link_poses_[*link];
  if (planning_frame_names_.contains(name)) return Transform{};
  return std::nullopt;
}

std::optional<Transform> RobotFrames::find_fixed_frame(const std::string& name) const {
  if (const auto fixed = fixed_frames_.find(name); fixed != fixed_frames_.end())
    return fixed->second;
  // A running MoveIt learns of these from tf, and scenes that are written by hand rely on that.
  if (name == "world" || name == robot_->virtual_joint.parent_frame) return Transform{};
  return std::nullopt;
}

void RobotFrames::require_known_pose(const std::string& frame, const CollisionObject& user) const {
  const std::vector<Body>& links = robot_->links.bodies;
  for (auto above = find_link(frame); above; above = find_link(links[*above].parent)) {
    const int joint = links[*above].variable;
    if (joint < 0 || !unknown_joints_.contains(static_cast<std::size_t>(joint))) continue;
    user.refuse(fmt::format(
        "is placed by the link '{}', which moves, and robot_state does not say where '{}' is",
        frame, robot_->space.joints[joint].name));
  }
}

}  // namespace vernier::scene
