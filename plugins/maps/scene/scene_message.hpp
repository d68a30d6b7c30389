// A MoveIt scene or diff as its file gives it, before a robot gives meaning to its frames and
// names. The parts are those of moveit_msgs. Each `where` is a "file:line".
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>
#include <vernier/error.hpp>
#include <vernier/geometry.hpp>

namespace vernier::scene {

/// MoveIt gives this name to the object that holds a scene's octomap.
inline constexpr const char* octomap_id = "<octomap>";

struct CollisionObject {
  enum class Operation { add, remove, append, move };
  /// A message may leave the field `pose` out, or hold the value that ROS gives it by default.
  enum class PoseField { absent, unset, set };

  /// Makes a message that begins with the object's place and id.
  std::string remark(const std::string& text) const { return where + ": '" + id + "' " + text; }
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(remark(cause)); }

  std::string id;
  std::string where;
  /// `pose` is in this frame. An empty name means the planning frame.
  std::string frame{};
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  Operation operation = Operation::add;
  PoseField pose_field = PoseField::set;
  /// Set if `pose` was taken from a lone shape, which the MoveIt that wrote it may not have done.
  bool has_disputed_frame = false;
  /// A move may give each shape a new pose within the object.
  std::vector<Transform> shape_poses{};
};

struct AttachedObject {
  std::string link;
  CollisionObject object;
  std::vector<std::string> touch_links{};
  /// This is the message's `weight`, in kg. It is 0 if that is not known.
  double mass = 0;
};

/// The value of a multi-DOF joint, which can only be the robot's virtual joint.
struct BasePose {
  std::string joint;
  std::string frame;
  Transform pose;
  std::string where;
};

struct RobotState {
  std::map<std::string, double> joints{};
  std::vector<BasePose> bases{};
  std::vector<AttachedObject> attached{};
  std::optional<bool> is_diff{};
  std::string where{};
};

/// The pose of `frame` in `parent`, which should be the planning frame.
struct FixedFrame {
  std::string frame;
  std::string parent;
  Transform pose;
  std::string where;
};

/// Says whether two bodies may touch.
struct MatrixEntry {
  std::string first;
  std::string second;
  bool allowed = false;

  bool involves(const std::string& name) const { return first == name || second == name; }
};

/// An allowed collision matrix, by the names of its bodies.
struct CollisionMatrix {
  /// The file that it comes from.
  std::string path{};
  std::vector<MatrixEntry> entries{};
  /// A body's default is the rule for its pairs that have no entry.
  std::map<std::string, bool> defaults{};
  /// MoveIt ignores the matrix of a diff that has no `entry_names`.
  bool has_entry_names = false;
  /// These objects were removed, and so lost an entry that differed from the defaults.
  std::set<std::string> forgotten{};
};

/// An optional member is empty if the message leaves its field out.
struct SceneMessage {
  std::string path{};
  RobotState robot_state{};
  std::vector<FixedFrame> fixed_frames{};
  std::vector<CollisionObject> objects{};
  std::optional<CollisionMatrix> matrix{};
  std::vector<std::pair<std::string, double>> link_padding{};
  std::optional<bool> is_diff{};
  std::string is_diff_where{};
};

}  // namespace vernier::scene
