#include "maps/scene/moveit_scene.hpp"

#include <fmt/format.h>

#include "maps/scene/geometry_messages.hpp"
#include "maps/scene/octomap_message.hpp"
#include "text/text.hpp"

namespace vernier::scene {
namespace {

using ros::Message;
using ros::Unknown;

/// ROS 1 prints the byte as a number. ROS 2 prints it as a character, or in base 64.
CollisionObject::Operation read_operation(const Message& field) {
  const std::string written(text::trimmed(field.text()));
  const auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"add", "AA=="}, {"remove", "AQ=="}, {"append", "Ag=="}, {"move", "Aw=="}});
  for (std::size_t i = 0; i < spellings.size(); ++i) {
    if (written.empty() || written == std::to_string(i) ||
        written == std::string(1, static_cast<char>(i)) ||
        text::lower_case(written) == spellings[i].first || written == spellings[i].second) {
      return static_cast<CollisionObject::Operation>(i);
    }
  }
  field.refuse("the operations are add, remove, append and move, or 0 to 3");
}

template <class Read>
void add_shapes(const Message& shapes, const Message& poses, const Read& read,
                CollisionObject& object) {
  const std::vector<Message> each_shape = shapes.items();
  const std::vector<Message> each_pose = poses.items();
  const std::string counts =
      fmt::format("{} poses for {} shapes", each_pose.size(), each_shape.size());
  if (each_pose.size() > each_shape.size()) poses.refuse(counts);
  if (each_pose.size() < each_shape.size() && each_shape.size() > 1) {
    poses.warn(counts + "; as in MoveIt, the rest are at the object's own pose");
  }
  for (std::size_t i = 0; i < each_shape.size(); ++i) {
    object.shapes.push_back(read(each_shape[i]));
    if (i < each_pose.size()) object.shapes.back().pose = read_pose(each_pose[i]);
  }
}

CollisionObject read_object(const Message& message, models::ModelFiles& files) {
  message.expect_fields(
      {"id", "header", "pose", "type", "primitives", "primitive_poses", "meshes", "mesh_poses",
       "planes", "plane_poses", "subframe_names", "subframe_poses", "operation"},
      Unknown::refuse);
  if (message["type"].is_table()) message["type"].expect_fields({"key", "db"});
  if (!message["planes"].empty()) message["planes"].refuse("planes are not supported; use a box");

  CollisionObject object{message["id"].text(), message.where(), ros::read_frame(message),
                         read_pose(message["pose"])};
  const std::optional<RosVersion> unset_in = version_with_default(message["pose"]);
  if (unset_in) {
    object.pose_field = message["pose"].empty() ? CollisionObject::PoseField::absent
                                                : CollisionObject::PoseField::unset;
  }
  object.operation = read_operation(message["operation"]);
  if (object.operation == CollisionObject::Operation::remove) return object;
  if (object.id.empty()) message.refuse("an object needs an id");
  if (object.operation == CollisionObject::Operation::move) {
    for (const char* key : {"primitive_poses", "mesh_poses", "plane_poses"}) {
      for (const Message& pose : message[key].items())
        object.shape_poses.push_back(read_pose(pose));
    }
    return object;
  }

  add_shapes(message["primitives"], message["primitive_poses"], read_solid_primitive, object);
  add_shapes(
      message["meshes"], message["mesh_poses"],
      [&](const Message& mesh) { return read_mesh_message(mesh, files); }, object);
  // MoveIt then takes the lone shape's pose as the object's, which its subframes are placed from.
  if (object.shapes.size() == 1 && unset_in) {
    std::swap(object.pose, object.shapes[0].pose);
    object.has_disputed_frame = !message["pose"].empty() && !is_identity(object.pose) &&
                                unset_in != version_of_header(message).value_or(RosVersion::ros_1);
  }

  const std::vector<Message> names = message["subframe_names"].items();
  const std::vector<Message> poses = message["subframe_poses"].items();
  if (names.size() != poses.size()) message["subframe_poses"].refuse("expected one for each name");
  for (std::size_t i = 0; i < names.size(); ++i) {
    object.subframes[names[i].text()] = read_pose(poses[i]);
  }
  return object;
}

/// MoveIt skips a collision object that has the name of its octomap.
bool has_reserved_id(const Message& object) {
  if (object["id"].text() != octomap_id) return false;
  object["id"].warn(
      "as in MoveIt, an object with this id is ignored; to clear the octomap, give world.octomap "
      "an id and no data");
  return true;
}

/// Says whether ROS 2 printed a message that has shapes and no frame for them. MoveIt knows no
/// frame "".
bool lacks_frame(const Message& message, const CollisionObject& object) {
  return object.frame.empty() && !object.shapes.empty() &&
         version_of_header(message) == RosVersion::ros_2;
}

AttachedObject read_attached(const Message& message, models::ModelFiles& files) {
  message.expect_fields({"link_name", "object", "touch_links", "detach_posture", "weight"},
                        Unknown::refuse);
  message["detach_posture"].expect_fields({"header", "joint_names", "points"});
  AttachedObject attached{message["link_name"].text(), read_object(message["object"], files)};
  if (attached.link.empty() && attached.object.operation != CollisionObject::Operation::remove) {
    message.refuse("it needs a link_name");
  }
  if (lacks_frame(message["object"], attached.object)) {
    message["object"].warn(
        "it has no frame_id, so as in MoveIt it is placed in the planning frame, not the link's");
  } else if (attached.object.frame.empty()) {
    // Scenes that are written by hand mean the link.
    attached.object.frame = attached.link;
  }
  const std::optional<double> weight = text::parse<double>(message["weight"].text());
  attached.mass = weight > 0 && weight < 1e9 ? *weight : 0;
  for (const Message& link : message["touch_links"].items()) {
    attached.touch_links.push_back(link.text());
  }
  return attached;
}

std::vector<BasePose> read_bases(const Message& state) {
  state.expect_fields({"header", "joint_names", "transforms", "twist", "wrench"},
                      Unknown::refuse_misspelling);
  const std::string frame = ros::read_frame(state);
  const std::vector<Message> names = state["joint_names"].items();
  const std::vector<Message> transforms = state["transforms"].items();
  if (names.size() != transforms.size() && !(names.empty() && transforms.size() == 1)) {
    state["transforms"].refuse("expected one for each of joint_names");
  }
  std::vector<BasePose> bases;
  bases.reserve(transforms.size());
  for (std::size_t i = 0; i < transforms.size(); ++i) {
    bases.push_back({names.empty() ? "" : names[i].text(), frame, read_pose(transforms[i]),
                     transforms[i].where()});
  }
  return bases;
}

std::vector<bool> read_flags(const Message& list, std::size_t count) {
  std::vector<bool> flags;
  for (const Message& flag : list.items()) flags.push_back(flag.boolean());
  if (flags.size() != count) list.refuse("expected one value for each name");
  return flags;
}

std::optional<CollisionMatrix> read_matrix(const Message& matrix) {
  matrix.expect_fields(
      {"entry_names", "entry_values", "default_entry_names", "default_entry_values"},
      Unknown::refuse);
  const auto names_in = [&](const char* key) {
    std::vector<std::string> names;
    for (const Message& name : matrix[key].items()) {
      if (names.emplace_back(name.text()).empty()) name.refuse("a name is empty");
    }
    return names;
  };
  const std::vector<std::string> names = names_in("entry_names");
  const std::vector<Message> rows = matrix["entry_values"].items();
  if (rows.size() != names.size()) matrix["entry_values"].refuse("expected one row for each name");

  CollisionMatrix result{matrix.path()};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].is_table()) rows[i].expect_fields({"enabled"});
    const std::vector<bool> row =
        read_flags(rows[i].is_table() ? rows[i]["enabled"] : rows[i], names.size());
    // MoveIt reads only what is above the diagonal.
    for (std::size_t j = i + 1; j < names.size(); ++j)
      result.entries.push_back({names[i], names[j], row[j]});
  }
  const std::vector<std::string> defaults = names_in("default_entry_names");
  const std::vector<bool> allowed = read_flags(matrix["default_entry_values"], defaults.size());
  for (std::size_t i = 0; i < defaults.size(); ++i) result.defaults[defaults[i]] = allowed[i];
  if (names.empty() && defaults.empty()) return std::nullopt;
  result.has_entry_names = !names.empty();
  return result;
}

void read_links(const Message& scene, SceneMessage& result) {
  for (const Message& link : scene["link_padding"].items()) {
    link.expect_fields({"link_name", "padding"}, Unknown::refuse_misspelling);
    const double padding = link["padding"].number();
    if (padding < 0) link["padding"].warn("a negative padding is taken as 0");
    result.link_padding.emplace_back(link["link_name"].text(), std::max(padding, 0.0));
  }
  for (const Message& link : scene["link_scale"].items()) {
    link.expect_fields({"link_name", "scale"}, Unknown::refuse_misspelling);
    const double scale = link["scale"].number();
    if (scale < 1) link["scale"].warn("links keep their full size");
    if (scale > 1) {
      link.refuse(
          "scaled links are not supported; set the scale to 1, and give the link a padding");
    }
  }
}

void read_world(const Message& world, clouds::UnknownSpace unknown, models::ModelFiles& files,
                SceneMessage& result) {
  world.expect_fields({"collision_objects", "octomap"}, Unknown::refuse);
  for (const Message& object : world["collision_objects"].items()) {
    CollisionObject read = read_object(object, files);
    if (has_reserved_id(object)) continue;
    if (lacks_frame(object, read))
      object.warn("it has no frame_id, and is placed in the planning frame; MoveIt would skip it");
    result.objects.push_back(std::move(read));
  }
  if (auto octomap = read_octomap_message(world["octomap"], unknown, files))
    result.objects.push_back(std::move(*octomap));
}

SceneMessage read_scene(const Message& scene, clouds::UnknownSpace unknown,
                        models::ModelFiles& files) {
  SceneMessage result{scene.path()};
  if (scene["world"].empty() && !scene["collision_objects"].empty()) {
    read_world(scene, unknown, files, result);
    return result;
  }
  scene.expect_fields({"name", "robot_state", "robot_model_name", "fixed_frame_transforms",
                       "allowed_collision_matrix", "link_padding", "link_scale", "object_colors",
                       "world", "is_diff"},
                      scene["world"].empty() ? Unknown::refuse : Unknown::refuse_misspelling);
  // These belong further down, and would be lost here.
  for (const char* key : {"collision_objects", "attached_collision_objects", "octomap"}) {
    if (!scene[key].empty()) scene[key].refuse("this belongs under `world` or `robot_state`");
  }
  if (!scene["is_diff"].empty()) result.is_diff = scene["is_diff"].boolean();
  result.is_diff_where = scene["is_diff"].where();
  for (const Message& colour : scene["object_colors"].items()) {
    colour.expect_fields({"id", "color"});
    if (colour["color"].is_table()) colour["color"].expect_fields({"r", "g", "b", "a"});
  }
  for (const Message& fixed : scene["fixed_frame_transforms"].items()) {
    fixed.expect_fields({"header", "child_frame_id", "transform"}, Unknown::refuse);
    // MoveIt writes these the other way round from tf: the header has the frame being placed.
    const std::string parent = fixed["child_frame_id"].text();
    result.fixed_frames.push_back({ros::read_frame(fixed),
                                   parent.substr(parent.starts_with('/') ? 1 : 0),
                                   read_pose(fixed["transform"]), fixed.where()});
  }
  result.robot_state = read_robot_state(scene["robot_state"], files);
  result.matrix = read_matrix(scene["allowed_collision_matrix"]);
  read_links(scene, result);
  read_world(scene["world"], unknown, files, result);
  return result;
}

}  // namespace

RobotState read_robot_state(const Message& state, models::ModelFiles& files) {
  state.expect_fields(
      {"joint_state", "multi_dof_joint_state", "attached_collision_objects", "is_diff"},
      Unknown::refuse_misspelling);
  RobotState result{.where = state.where()};
  if (!state["is_diff"].empty()) result.is_diff = state["is_diff"].boolean();

  const Message joints = state["joint_state"];
  joints.expect_fields({"header", "name", "position", "velocity", "effort"});
  ros::read_frame(joints);
  const std::vector<Message> names = joints["name"].items();
  const std::vector<double> positions = joints["position"].numbers();
  if (names.size() != positions.size())
    joints["position"].warn("there is not one for each name, so none is used");
  for (std::size_t i = 0; i < names.size() && names.size() == positions.size(); ++i) {
    result.joints[names[i].text()] = positions[i];
  }

  result.bases = read_bases(state["multi_dof_joint_state"]);
  for (const Message& attached : state["attached_collision_objects"].items()) {
    AttachedObject read = read_attached(attached, files);
    if (!has_reserved_id(attached["object"])) result.attached.push_back(std::move(read));
  }
  return result;
}

SceneMessage read_moveit_scene(const std::string& path, clouds::UnknownSpace unknown,
                               models::ModelFiles& files) {
  const Message file = Message::read(path, files.files(), files.context());
  const bool is_response = file["scene"].is_table() && file.entries().size() == 1;
  return read_scene(is_response ? file["scene"] : file, unknown, files);
}

}  // namespace vernier::scene
