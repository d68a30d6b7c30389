#include "arm/moveit_model/messages.hpp"

#include <fmt/format.h>

namespace vernier::test::moveit_model {
namespace {

/// A list in YAML's flow style, of what `print` makes of each item.
template <class Items, class Print>
std::string yaml_list(const Items& items, Print print) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + print(item);
  return "[" + text + "]";
}

template <class Items>
std::string yaml_scalars(const Items& items) {
  return yaml_list(items, [](const auto& item) { return fmt::format("{}", item); });
}

template <class Map>
std::string yaml_keys(const Map& map) {
  return yaml_list(map, [](const auto& pair) { return pair.first; });
}

template <class Map>
std::string yaml_values(const Map& map) {
  return yaml_list(map, [](const auto& pair) { return fmt::format("{}", pair.second); });
}

std::string yaml_header(const std::string& frame) {
  return fmt::format("header: {{stamp: {{sec: 0, nanosec: 0}}, frame_id: '{}'}}", frame);
}

std::string yaml_motion(const PoseMessage& pose, const char* shift, const char* turn) {
  const auto& [p, q] = pose;
  return fmt::format("{{{}: {{x: {}, y: {}, z: {}}}, {}: {{x: {}, y: {}, z: {}, w: {}}}}}", shift,
                     p[0], p[1], p[2], turn, q[0], q[1], q[2], q[3]);
}

std::string yaml_pose(const PoseMessage& pose) {
  return yaml_motion(pose, "position", "orientation");
}

std::string yaml_shape(const ShapeMessage& shape) {
  if (shape.kind == ShapeMessage::mesh) {
    return fmt::format(
        "{{triangles: [{{vertex_indices: [0, 2, 1]}}, {{vertex_indices: [0, 1, 3]}}, "
        "{{vertex_indices: [0, 3, 2]}}, {{vertex_indices: [1, 2, 3]}}], "
        "vertices: [{{x: 0, y: 0, z: 0}}, {{x: {0}, y: 0, z: 0}}, {{x: 0, y: {0}, z: 0}}, "
        "{{x: 0, y: 0, z: {0}}}]}}",
        shape.size);
  }
  const std::size_t count = shape.kind == ShapeMessage::box      ? 3
                            : shape.kind == ShapeMessage::sphere ? 1
                                                                 : 2;
  return fmt::format("{{type: {}, dimensions: {}, polygon: {{points: []}}}}",
                     static_cast<int>(shape.kind), yaml_scalars(std::vector(count, shape.size)));
}

std::string yaml_object(const ObjectMessage& object) {
  return fmt::format(
      "\n    {{{}, pose: {}, id: '{}', type: {{key: '', db: ''}},\n"
      "     primitives: {}, primitive_poses: {},\n"
      "     meshes: {}, mesh_poses: {}, planes: [], plane_poses: [],\n"
      "     subframe_names: {}, subframe_poses: {}, operation: \"\\x0{}\"}}",
      yaml_header(object.frame_id), yaml_pose(object.pose), object.id,
      yaml_list(object.primitives, yaml_shape), yaml_list(object.primitive_poses, yaml_pose),
      yaml_list(object.meshes, yaml_shape), yaml_list(object.mesh_poses, yaml_pose),
      yaml_keys(object.subframes),
      yaml_list(object.subframes, [](const auto& named) { return yaml_pose(named.second); }),
      static_cast<int>(object.operation));
}

std::string yaml_attached(const AttachedMessage& attached) {
  return fmt::format(
      "\n   {{link_name: '{}', object: {},\n"
      "    touch_links: {}, detach_posture: {{{}, joint_names: [], points: []}}, weight: 0.0}}",
      attached.link_name, yaml_object(attached.object), yaml_scalars(attached.touch_links),
      yaml_header(""));
}

std::string yaml_state(const RobotStateMessage& state) {
  return fmt::format(
      "robot_state:\n"
      "  joint_state: {{{0}, name: {1}, position: {2}, velocity: [], effort: []}}\n"
      "  multi_dof_joint_state: {{{0}, joint_names: [], transforms: [], twist: [], wrench: []}}\n"
      "  attached_collision_objects: {3}\n"
      "  is_diff: {4}\n",
      yaml_header(""), yaml_keys(state.joints), yaml_values(state.joints),
      yaml_list(state.attached, yaml_attached), state.is_diff);
}

std::string yaml_matrix(const MatrixMessage& matrix) {
  const auto row = [](const std::vector<bool>& enabled) {
    return "{enabled: " + yaml_scalars(enabled) + "}";
  };
  return fmt::format(
      "allowed_collision_matrix:\n  entry_names: {}\n  entry_values: {}\n"
      "  default_entry_names: {}\n  default_entry_values: {}\n",
      yaml_scalars(matrix.names), yaml_list(matrix.enabled, row), yaml_keys(matrix.defaults),
      yaml_values(matrix.defaults));
}

std::string yaml_octomap(const OctomapMessage& map) {
  // Each node is two bytes, with two bits for each child: 3 for a node and 2 for an occupied leaf.
  // The way to the voxel is the root's last child, and then the first child at each level.
  std::vector<int> data;
  if (map.has_data) {
    data = {0, -64};
    for (int level = 0; level < 14; ++level) data.insert(data.end(), {3, 0});
    data.insert(data.end(), {2, 0});
  }
  return fmt::format(
      "  octomap:\n    {}\n    origin: {}\n"
      "    octomap: {{{}, binary: {}, id: '{}', resolution: {}, data: {}}}\n",
      yaml_header(map.frame_id), yaml_pose(map.origin), yaml_header(""), map.has_data, map.id,
      map.resolution, yaml_scalars(data));
}

}  // namespace

std::string to_yaml(const SceneMessage& message) {
  const auto fixed_frame = [](const auto& named) {
    return fmt::format("{{{}, child_frame_id: base, transform: {}}}", yaml_header(named.first),
                       yaml_motion(named.second, "translation", "rotation"));
  };
  const auto padding = [](const auto& named) {
    return fmt::format("{{link_name: {}, padding: {}}}", named.first, named.second);
  };
  return fmt::format(
      "name: ''\n{}robot_model_name: ''\nfixed_frame_transforms: {}\n{}link_padding: {}\n"
      "link_scale: []\nobject_colors: []\nworld:\n  collision_objects: {}\n{}is_diff: {}\n",
      yaml_state(message.robot_state), yaml_list(message.fixed_frames, fixed_frame),
      yaml_matrix(message.matrix), yaml_list(message.link_padding, padding),
      yaml_list(message.objects, yaml_object), yaml_octomap(message.octomap), message.is_diff);
}

}  // namespace vernier::test::moveit_model
