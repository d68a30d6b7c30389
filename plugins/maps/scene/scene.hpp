// A scene around its robot: the objects, placed as MoveIt places them, and the rules on what may
// touch. operations.cpp has what each operation of a message does to a scene.
//
// A frame's name is looked for among the links, then the attached objects and the obstacles with
// their subframes, then the fixed frames. Links are where the state being applied has them.
#pragma once

#include "lib/geometry/mesh.hpp"
#include "maps/scene/robot_frames.hpp"

namespace vernier::scene {

using NamePairs = std::vector<std::pair<std::string, std::string>>;

/// Calls `visit(shape, point)` with each vertex of each shape, or with the centre of a shape that
/// has none. The point is in the frame that holds the shapes.
template <class Visit>
void for_each_point(const std::vector<Shape>& shapes, const Visit& visit) {
  for (const Shape& shape : shapes) {
    if (shape.vertices.empty()) visit(shape, shape.pose.translation);
    for (std::size_t i = 0; i < shape.vertices.size() / 3; ++i)
      visit(shape, shape.pose * geometry::vertex_at(shape.vertices, i));
  }
}

struct SceneObject {
  Body body() const {
    return {.name = name, .parent = link, .shapes = shapes, .origin = pose, .inertia = inertia};
  }
  /// Puts a mass, in kg, in the middle of the object's vertices and of its primitives' centres.
  void set_mass(double mass);

  std::string name;
  /// The link that carries the object. It is empty for an obstacle.
  std::string link{};
  /// The pose is in the frame of that link. An obstacle's pose is in the planning frame within a
  /// Scene, and in the frame of the robot's root link outside it.
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  std::vector<std::string> touch_links{};
  /// Set for an object that comes from no MoveIt message. Such an object is placed from the robot's
  /// root link, so it moves with the base, and a robot state does not take it off.
  bool is_own = false;
  /// See CollisionObject::has_disputed_frame.
  bool has_disputed_frame = false;
  /// An object is a point mass. This is empty if its mass is not given.
  std::optional<Inertia> inertia{};
};

/// Every member that applies a message throws InputError for a fault in it.
class Scene {
 public:
  /// Makes an empty scene. The robot must outlive it. If the robot has no links, the scene leaves
  /// out what it cannot place. `allowed` is the config's `allow`, and `where` is its [map] table.
  Scene(const RobotModel& robot, NamePairs allowed, std::string where, Context context)
      : frames_(robot), context_(context), allowed_(std::move(allowed)), where_(std::move(where)) {}

  /// Fills the scene from its file, and then moves it by `placement`, relative to the robot.
  void load(const SceneMessage& message, const Transform& placement);
  /// Applies a later message. `joints` says where the robot is, and may be empty.
  void update(const SceneMessage& message, StateView joints, Context context);
  /// Applies the start state of a request. `joints` has a value for each joint of the robot.
  void start_from(const RobotState& state, StateView joints, Context context);

  /// Adds an object. It joins an earlier object that has the same name and the same link.
  void add(SceneObject object);
  /// Takes away the obstacle and the attached object of that name.
  void erase(const std::string& name);

  /// Says whether the matrix has an entry for an object. There, a link's name means the link.
  bool has_entries(const std::string& name) const;
  /// Erases a removed object's entries in the matrix. As in MoveIt, its default stays.
  void forget_entries(const std::string& name);
  /// Warns of each object that lost entries, once the scene has an object of that name again.
  void warn_of_forgotten_entries(Context context);

  /// Returns the objects in the order in which they came, with the attached objects last.
  std::vector<SceneObject> objects() const;
  const std::vector<SceneObject>& attached() const { return attached_; }
  std::optional<SceneObject> obstacle(const std::string& name) const;
  /// Returns the obstacle and the attached objects of a name.
  std::vector<SceneObject> named(const std::string& name) const;
  /// Returns a frame's pose from the robot's root link. Throws InputError if the robot carries the
  /// frame, or if there is no such frame.
  Transform standing_frame(const std::string& name, Context context);

  const RobotModel& robot() const { return frames_.robot(); }
  bool is_link(const std::string& name) const { return frames_.find_link(name).has_value(); }
  const NamePairs& allowed() const { return allowed_; }
  const std::optional<CollisionMatrix>& matrix() const { return matrix_; }
  const std::vector<std::pair<std::string, double>>& link_padding() const { return link_padding_; }
  const std::string& where() const { return where_; }

 private:
  struct Obstacle : SceneObject {
    std::size_t arrival = 0;
  };

  // These are in scene.cpp.
  SceneObject from_root(SceneObject obstacle) const;
  void new_obstacle(SceneObject object);
  void move_base(const RobotState& state);
  Transform pose_of(const SceneObject& object) const;
  std::optional<Transform> find_frame(const std::string& name) const;
  /// Finds where an object's own frame is. Returns nullopt only if there is no robot.
  std::optional<Transform> place(const CollisionObject& object) const;
  /// This must be called wherever an object's own frame decides where something goes.
  void warn_if_disputed(const SceneObject& object) const;

  // These are in operations.cpp.
  void apply(const SceneMessage& message, StateView joints, bool is_first);
  void drop_attached(const SceneMessage& message);
  void change_attached(const AttachedObject& change, const RobotState& state);
  void attach(const AttachedObject& change);
  /// Takes off what a `remove` names, and returns it with its pose in the planning frame.
  std::vector<SceneObject> detach(const AttachedObject& change);
  void add_obstacle(const CollisionObject& change, bool is_first);
  void move_obstacle(const CollisionObject& change);
  void remove_obstacles(const CollisionObject& change);
  SceneObject appended_part(const CollisionObject& change, const Transform& pose,
                            const SceneObject& object) const;

  RobotFrames frames_;
  /// The context of the call in progress.
  Context context_;
  std::map<std::string, Obstacle> obstacles_;
  std::size_t arrivals_ = 0;
  std::vector<SceneObject> attached_;
  NamePairs allowed_;
  std::optional<CollisionMatrix> matrix_;
  std::vector<std::pair<std::string, double>> link_padding_;
  std::string where_;
};

}  // namespace vernier::scene
