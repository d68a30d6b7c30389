// A scene as its file describes it, before a robot gives meaning to its frames and names. The parts
// are those of moveit_msgs. Each `where` is a "file:line".
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>
#include <vernier/geometry.hpp>

namespace vernier::models {

/// MoveIt's name for the object that holds a scene's octomap.
inline constexpr const char* octomap_id = "<octomap>";

struct CollisionObject {
  enum class Operation { add, remove, append, move };

  std::string id;
  std::string where;
  /// The frame that `pose` is in; empty for the planning frame.
  std::string frame{};
  Transform pose{};
  std::vector<Shape> shapes{};
  std::map<std::string, Transform> subframes{};
  Operation operation = Operation::add;
  /// False when the message leaves `pose` out, or all zeros.
  bool has_pose = false;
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
  bool is_diff = false;
  std::string where{};
};

/// The pose of `frame` in `parent`, which should be the planning frame.
struct FixedFrame {
  std::string frame;
  std::string parent;
  Transform pose;
  std::string where;
};

/// Whether two bodies may touch. With no second name it is the default for the first.
struct MatrixEntry {
  std::string first;
  std::string second;
  bool allowed = false;
};

struct SceneDescription {
  std::string path{};
  RobotState robot_state{};
  std::vector<FixedFrame> fixed_frames{};
  std::vector<CollisionObject> objects{};
  std::vector<MatrixEntry> matrix{};
  std::vector<std::pair<std::string, double>> link_padding{};
  /// Nothing when the message does not say.
  std::optional<bool> is_diff{};
  std::string is_diff_where{};
};

}  // namespace vernier::models
