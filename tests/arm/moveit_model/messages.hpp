// The fields of MoveIt's scene messages that decide what a scene holds. Each member starts with the
// value that ROS 2 gives it.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

namespace vernier::test::moveit_model {

struct PoseMessage {
  std::array<double, 3> position{0, 0, 0};
  /// A quaternion, as x y z w.
  std::array<double, 4> orientation{0, 0, 0, 1};

  bool operator==(const PoseMessage&) const = default;
};

/// A primitive, or a tetrahedron as a mesh. No two shapes of a test have one size, so the size
/// tells which shape is which.
struct ShapeMessage {
  enum Kind { mesh = 0, box = 1, sphere = 2, cylinder = 3 };
  Kind kind = box;
  double size = 0;
};

enum class Operation { add = 0, remove = 1, append = 2, move = 3 };

struct ObjectMessage {
  std::string frame_id{};
  PoseMessage pose{};
  std::string id{};
  std::vector<ShapeMessage> primitives{};
  std::vector<PoseMessage> primitive_poses{};
  std::vector<ShapeMessage> meshes{};
  std::vector<PoseMessage> mesh_poses{};
  std::map<std::string, PoseMessage> subframes{};
  Operation operation = Operation::add;
};

struct AttachedMessage {
  std::string link_name{};
  ObjectMessage object{};
  std::vector<std::string> touch_links{};
};

struct RobotStateMessage {
  std::map<std::string, double> joints{};
  std::vector<AttachedMessage> attached{};
  bool is_diff = false;
};

struct MatrixMessage {
  std::vector<std::string> names{};
  std::vector<std::vector<bool>> enabled{};
  std::map<std::string, bool> defaults{};
};

/// With data, the tree has one occupied voxel, which spans from the origin to `resolution` along
/// each axis.
struct OctomapMessage {
  std::string frame_id{};
  PoseMessage origin{};
  std::string id{};
  double resolution = 0;
  bool has_data = false;
};

struct SceneMessage {
  RobotStateMessage robot_state{};
  /// The pose of each named frame in the planning frame.
  std::map<std::string, PoseMessage> fixed_frames{};
  MatrixMessage matrix{};
  std::map<std::string, double> link_padding{};
  std::vector<ObjectMessage> objects{};
  OctomapMessage octomap{};
  bool is_diff = false;
};

/// The message as YAML, with every field that `ros2 topic echo` prints.
std::string to_yaml(const SceneMessage& message);

}  // namespace vernier::test::moveit_model
