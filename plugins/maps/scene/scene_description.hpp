// A scene as its file describes it, before a robot gives meaning to its frames and names. The parts
// are those of moveit_msgs. Each `where` is a "file:line".
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>
#include <vernier/error.hpp>
#include <vernier/geometry.hpp>

#include "maps/scene/scene_matrix.hpp"

namespace vernier::models {

/// MoveIt's name for the object that holds a scene's octomap.
inline constexpr const char* octomap_id = "<octomap>";

struct CollisionObject {
  enum class Operation { add, remove, append, move };
  /// A message may leave the field `pose` out, or hold the value that ROS gives it by default.
  enum class PoseField { absent, unset, set };

  /// `text` after the object's place and id.
  std::string remark(const std::string& text) const { return where + ": '" + id + "' " + text; }
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(remark(cause)); }

  std::string id;
  std::string where;
  /// The frame that `pose` is in; empty for the planning frame.
  std::string frame{};
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  Operation operation = Operation::add;
  PoseField pose_field = PoseField::set;
  /// Whether `pose` is that of a lone shape, where the MoveIt that wrote the message may differ.
  bool has_disputed_frame = false;
  /// For a move: the new pose of each shape within the object, or none.
  std::vector<Transform> shape_poses{};
};

struct AttachedObject {
  std::string link;
  CollisionObject object;
  std::vector<std::string> touch_links{};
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
  /// Nothing when the message does not say.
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

struct SceneDescription {
  std::string path{};
  RobotState robot_state{};
  std::vector<FixedFrame> fixed_frames{};
  std::vector<CollisionObject> objects{};
  /// Nothing when the message has none.
  std::optional<SceneMatrix> matrix{};
  std::vector<std::pair<std::string, double>> link_padding{};
  /// Nothing when the message does not say.
  std::optional<bool> is_diff{};
  std::string is_diff_where{};
};

}  // namespace vernier::models
