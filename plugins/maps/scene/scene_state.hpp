// A scene's objects, placed as MoveIt places them. This is the one place that resolves frames.
//
// MoveIt keeps poses in its planning frame: the parent frame of a virtual joint that moves, or else
// the robot's root link. A frame's name is looked for among the links, then the objects and their
// subframes, then the fixed frames. Links are where the state being applied has them.
#pragma once

#include <set>
#include <vernier/robot_model.hpp>

#include "maps/scene/scene_description.hpp"

namespace vernier::models {

struct SceneObject {
  std::string name;
  /// The link that carries it; empty for an obstacle.
  std::string link{};
  /// In the frame of that link. An obstacle's is in the planning frame within a SceneState, and in
  /// the frame of the robot's root link outside it.
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  std::vector<std::string> touch_links{};
  /// Whether it is no part of a MoveIt scene. Such an object is placed from the robot's root link,
  /// so it moves with the base, and a robot state does not take it off.
  bool is_own = false;
};

/// Faults throw InputError.
class SceneState {
 public:
  /// The robot must outlive it. Given one with no links, it leaves out what it cannot place. The
  /// whole scene is then moved by `placement`, relative to the robot.
  SceneState(const SceneDescription& scene, const RobotModel& robot, const Transform& placement,
             Context context);

  /// Applies the start state of a request. `joints` has a value for each joint of the robot.
  void start_from(const RobotState& state, StateView joints, Context context);
  /// Applies a message to a scene that is there already. `joints` may be empty.
  void update(const SceneDescription& message, StateView joints, Context context);

  /// Adds one of its own. It joins an earlier object of its name that the same link carries, or
  /// none.
  void add(SceneObject object);
  /// Takes away the obstacle and the attached object of that name.
  void erase(const std::string& name);

  /// In the order in which they came, with attached objects last.
  std::vector<SceneObject> objects() const;
  const std::vector<SceneObject>& attached() const { return attached_; }
  std::optional<SceneObject> obstacle(const std::string& name) const;
  /// The pose of a frame that the robot does not carry, in the frame of its root link.
  Transform standing_frame(const std::string& name) const;

 private:
  using Objects = std::vector<SceneObject>;
  struct Obstacle : SceneObject {
    std::size_t arrival = 0;
  };

  /// The pose of the robot's root link in the planning frame.
  Transform root() const { return base_ * root_in_base_; }
  SceneObject from_root(SceneObject obstacle) const;
  SceneObject& new_obstacle(SceneObject object);
  void move_base(const RobotState& state);
  void change_attached(const AttachedObject& change);

  void name_frames(const SceneDescription& scene);
  /// The joints that the state omits are at `others`, or at rest if that is empty.
  void set_joints(const RobotState& state, StateView others);
  void set_base(const RobotState& state);
  void apply(const CollisionObject& change, bool is_update);
  void attach(const AttachedObject& change);

  /// Takes off what a `remove` names, and returns it with its pose in the planning frame.
  Objects detach(const AttachedObject& change);

  std::optional<std::size_t> find_link(const std::string& name) const;
  Transform pose_of(const SceneObject& object) const;
  std::optional<Transform> find_frame(const std::string& name) const;
  /// Where an object's own frame is. Nothing only when there is no robot.
  std::optional<Transform> place(const CollisionObject& object) const;
  void require_known_pose(std::size_t link, const CollisionObject& user) const;

  const RobotModel* robot_;
  /// That of the call in progress.
  Context context_;
  std::set<std::string> planning_frame_names_;
  std::map<std::string, Transform> fixed_frames_;
  /// The value of the virtual joint, and where the scene's placement puts the root link from there.
  Transform base_;
  Transform root_in_base_;
  /// In the frame of the root link.
  std::vector<Transform> link_poses_;
  /// The planned joints that the state gives no value to.
  std::set<std::size_t> unknown_joints_;
  std::map<std::string, Obstacle> obstacles_;
  std::size_t arrivals_ = 0;
  Objects attached_;
};

}  // namespace vernier::models
