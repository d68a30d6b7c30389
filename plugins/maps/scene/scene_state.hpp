// A scene's objects, placed as MoveIt places them. scene_operations.cpp has what each operation of
// a message does to them.
//
// A frame's name is looked for among the links, then the attached objects and the obstacles with
// their subframes, then the fixed frames. Links are where the state being applied has them.
#pragma once

#include "maps/scene/robot_frames.hpp"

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
  /// As in a CollisionObject.
  bool has_disputed_frame = false;
};

/// Faults throw InputError.
class SceneState {
 public:
  /// Makes an empty scene. The robot must outlive it. Given a robot with no links, it leaves out
  /// what it cannot place.
  SceneState(const RobotModel& robot, Context context) : frames_(robot), context_(context) {}

  /// Fills the scene from its file, and then moves it by `placement`, relative to the robot.
  /// Returns the names of the obstacles that the operation 'remove' took away.
  std::vector<std::string> load(const SceneDescription& scene, const Transform& placement);
  /// Applies a later message, and returns the same. `joints` may be empty.
  std::vector<std::string> update(const SceneDescription& message, StateView joints,
                                  Context context);
  /// Applies the start state of a request. `joints` has a value for each joint of the robot.
  void start_from(const RobotState& state, StateView joints, Context context);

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
  Transform standing_frame(const std::string& name, Context context);

 private:
  using Objects = std::vector<SceneObject>;
  struct Obstacle : SceneObject {
    std::size_t arrival = 0;
  };

  // In scene_state.cpp: the objects, and the frames that they give.
  SceneObject from_root(SceneObject obstacle) const;
  SceneObject& new_obstacle(SceneObject object);
  void move_base(const RobotState& state);
  Transform pose_of(const SceneObject& object) const;
  std::optional<Transform> find_frame(const std::string& name) const;
  /// Where an object's own frame is. Nothing only when there is no robot.
  std::optional<Transform> place(const CollisionObject& object) const;
  /// Call it wherever an object's own frame decides where something goes.
  void warn_if_disputed(const SceneObject& object) const;

  // In scene_operations.cpp.
  std::vector<std::string> apply(const SceneDescription& message, StateView joints, bool is_first);
  void drop_attached(const SceneDescription& message);
  void change_attached(const AttachedObject& change, const RobotState& state);
  void attach(const AttachedObject& change);
  /// Takes off what a `remove` names, and returns it with its pose in the planning frame.
  Objects detach(const AttachedObject& change);
  void add_obstacle(const CollisionObject& change, bool is_first);
  void move_obstacle(const CollisionObject& change);
  void remove_obstacles(const CollisionObject& change, std::vector<std::string>& removed);
  SceneObject appended_part(const CollisionObject& change, const Transform& pose,
                            const SceneObject& object) const;

  RobotFrames frames_;
  /// That of the call in progress.
  Context context_;
  std::map<std::string, Obstacle> obstacles_;
  std::size_t arrivals_ = 0;
  Objects attached_;
};

}  // namespace vernier::models
