// A scene's objects, placed as MoveIt places them. This is the one place that resolves frames.
//
// MoveIt keeps poses in its planning frame: the parent frame of a virtual joint that moves, or else
// the robot's root link. A frame's name is looked for among the links, then the objects and their
// subframes, then the fixed frames. Links are where the state being applied has them.
#pragma once

#include <functional>
#include <list>
#include <set>
#include <vernier/robot_model.hpp>

#include "maps/scene/scene_description.hpp"

namespace vernier::models {

struct SceneObject {
  std::string name;
  /// The link that carries it; empty for an obstacle.
  std::string link{};
  /// In the frame of that link, or else in the planning frame.
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  std::vector<std::string> touch_links{};
};

/// Faults throw InputError.
class SceneState {
 public:
  /// The robot must outlive it. Given one with no links, it leaves out what it cannot place.
  SceneState(const SceneDescription& scene, const RobotModel& robot, Context context);

  /// Applies the start state of a request. `joints` has a value for each joint of the robot.
  void start_from(const RobotState& state, StateView joints);

  /// Attached objects come last.
  std::vector<SceneObject> objects() const;
  /// The pose of the robot's root link in the planning frame.
  const Transform& base() const { return base_; }
  /// The pose in the planning frame of a frame that the robot does not carry.
  Transform standing_frame(const std::string& name) const;

 private:
  using Objects = std::list<SceneObject>;

  void name_frames(const SceneDescription& scene);
  void set_joints(const RobotState& state);
  void set_base(const RobotState& state);
  void apply(const CollisionObject& change);
  void attach(const AttachedObject& change);
  void remove_obstacle(const std::string& id);
  /// Takes off what a `remove` names, and returns it with its pose in the planning frame.
  Objects detach(const AttachedObject& change);

  std::optional<std::size_t> find_link(const std::string& name) const;
  Transform pose_of(const SceneObject& object) const;
  std::optional<Transform> find_frame(const std::string& name) const;
  /// Where an object's own frame is. Nothing only when there is no robot.
  std::optional<Transform> place(const CollisionObject& object) const;
  void require_known_pose(std::size_t link, const CollisionObject& user) const;

  const RobotModel& robot_;
  Context context_;
  std::set<std::string> planning_frame_names_;
  std::map<std::string, Transform> fixed_frames_;
  Transform base_;
  /// In the frame of the root link.
  std::vector<Transform> link_poses_;
  /// The planned joints that the state gives no value to.
  std::set<std::size_t> unknown_joints_;
  Objects obstacles_;
  std::map<std::string, Objects::iterator> obstacle_named_;
  Objects attached_;
};

}  // namespace vernier::models
