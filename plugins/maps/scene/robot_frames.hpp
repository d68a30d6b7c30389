// The frames of a scene that do not belong to an object: the planning frame, the robot's links and
// the fixed frames.
//
// MoveIt keeps poses in its planning frame: the parent frame of a virtual joint that moves, or else
// the robot's root link. Every pose here is in that frame.
#pragma once

#include <set>
#include <vernier/robot_model.hpp>

#include "maps/scene/scene_message.hpp"

namespace vernier::scene {

class RobotFrames {
 public:
  /// The robot must outlive it, and may have no links.
  explicit RobotFrames(const RobotModel& robot) : robot_(&robot) {}

  /// Adds a message's fixed frames, and learns from them what the planning frame is called.
  void add_fixed_frames(const std::vector<FixedFrame>& frames, Context context);
  /// Places the links. The joints that the state omits are at `others`, or at rest if that is
  /// empty.
  void set_joints(const RobotState& state, StateView others, Context context);
  /// Takes the value of the virtual joint. Throws InputError if it is given in another frame.
  void set_base(const RobotState& state, Context context);
  /// Moves all else by `placement`, relative to the robot.
  void set_placement(const Transform& placement) { root_in_base_ = placement.inverse(); }

  const RobotModel& robot() const { return *robot_; }
  bool has_robot() const { return !robot_->links.bodies.empty(); }
  /// Returns the index of a link among the robot's bodies.
  std::optional<std::size_t> find_link(const std::string& name) const;
  /// Returns the pose of the robot's root link.
  Transform root() const { return base_ * root_in_base_; }
  /// Finds a link, or a name of the planning frame. MoveIt looks among these before the objects.
  std::optional<Transform> find_robot_frame(const std::string& name) const;
  /// Finds a fixed frame. MoveIt looks among these after the objects.
  std::optional<Transform> find_fixed_frame(const std::string& name) const;
  /// Throws InputError if `frame` is a link whose pose depends on a joint with no value.
  void require_known_pose(const std::string& frame, const CollisionObject& user) const;

 private:
  const RobotModel* robot_;
  std::set<std::string> planning_frame_names_;
  std::map<std::string, Transform> fixed_frames_;
  /// `base_` is the value of the virtual joint. The scene's placement puts the root link at
  /// `root_in_base_` from there.
  Transform base_;
  Transform root_in_base_;
  /// These poses are in the frame of the root link.
  std::vector<Transform> link_poses_;
  /// The state gives no value to these planned joints.
  std::set<std::size_t> unknown_joints_;
};

}  // namespace vernier::scene
