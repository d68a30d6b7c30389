#include "maps/scene/moveit_scene.hpp"

#include <fmt/core.h>

#include "common/text/text.hpp"
#include "maps/scene/message.hpp"

namespace vernier::models {
namespace {

void refuse_unsupported(const Message& scene) {
  const Message octomap = scene["world"]["octomap"];
  if (!octomap["data"].empty() || !octomap["octomap"]["data"].empty()) {
    octomap.refuse("octomaps are not supported");
  }
  for (const Message& link : scene["link_padding"].items()) {
    if (link["padding"].number() != 0) {
      link.refuse("padding for single links is not supported; set checker.padding");
    }
  }
  for (const Message& link : scene["link_scale"].items()) {
    if (link["scale"].number() != 1) link.refuse("scaled links are not supported");
  }
}

Shape read_primitive(const Message& message) {
  message.expect_keys({"type", "dimensions", "polygon"});
  const std::string type = text::lower(message["type"].text());
  const Message dimensions = message["dimensions"];
  if (type == "box" || type == "1") {
    const std::vector<double> size = dimensions.numbers(3);
    return primitive(ShapeType::box, {size[0], size[1], size[2]}, dimensions.where());
  }
  if (type == "sphere" || type == "2") {
    return primitive(ShapeType::sphere, {dimensions.numbers(1)[0]}, dimensions.where());
  }
  if (type == "cylinder" || type == "3") {
    const std::vector<double> height_and_radius = dimensions.numbers(2);
    return primitive(ShapeType::cylinder, {height_and_radius[1], height_and_radius[0]},
                     dimensions.where());
  }
  const std::string name = type == "4" ? "cone" : type == "5" ? "prism" : type;
  message["type"].refuse(
      fmt::format("'{}' is not supported; use a box, sphere, cylinder or mesh", name));
}

Mesh read_inline_mesh(const Message& message) {
  Mesh mesh;
  for (const Message& vertex : message["vertices"].items()) {
    for (const double x : vertex.vector()) mesh.vertices.push_back(x);
  }
  for (const Message& triangle : message["triangles"].items()) {
    for (const double index :
         (triangle.is_table() ? triangle["vertex_indices"] : triangle).numbers(3)) {
      if (index < 0 || 3 * index >= static_cast<double>(mesh.vertices.size()) ||
          index != std::floor(index)) {
        triangle.refuse(fmt::format("the mesh has no vertex {}", index));
      }
      mesh.triangles.push_back(static_cast<std::uint32_t>(index));
    }
  }
  if (mesh.triangles.empty()) message.refuse("a mesh needs triangles, or a resource");
  return mesh;
}

class SceneReader {
 public:
  SceneReader(const std::string& path, ModelFiles& files) : path_(path), files_(files) {}

  Assembly read(const Message& scene) {
    scene.expect_keys({"name", "robot_state", "robot_model_name", "fixed_frame_transforms",
                       "allowed_collision_matrix", "link_padding", "link_scale", "object_colors",
                       "world", "is_diff"});
    scene["world"].expect_keys({"collision_objects", "octomap"});
    scene["robot_state"].expect_keys(
        {"joint_state", "multi_dof_joint_state", "attached_collision_objects", "is_diff"});
    refuse_unsupported(scene);
    read_frames(scene);
    for (const Message& object : scene["world"]["collision_objects"].items()) add_obstacle(object);
    for (const Message& attached : scene["robot_state"]["attached_collision_objects"].items()) {
      add_attached(attached);
    }
    read_allowed(scene["allowed_collision_matrix"]);
    return std::move(assembly_);
  }

 private:
  /// Vernier's world is the robot's root, which a virtual joint may have moved within MoveIt's.
  void read_frames(const Message& scene) {
    const Message base = scene["robot_state"]["multi_dof_joint_state"]["transforms"];
    const std::vector<Message> moves = base.items();
    if (moves.size() > 1) base.refuse("only one multi-DOF joint, at the root, is supported");
    const Transform world = moves.empty() ? Transform{} : moves[0].pose().inverse();
    frames_ = {{"", world}, {"world", world}};
    for (const Message& fixed : scene["fixed_frame_transforms"].items()) {
      // MoveIt writes these the other way round from tf: the header has the frame being placed.
      const std::string name = frame_of(fixed);
      frames_.emplace(name.empty() ? fixed["child_frame_id"].text() : name,
                      world * fixed["transform"].pose());
    }
  }

  static std::string frame_of(const Message& stamped) {
    const std::string name = stamped["header"]["frame_id"].text();
    return name.starts_with('/') ? name.substr(1) : name;
  }

  void add_obstacle(const Message& object) {
    Body body = read_object(object);
    const auto frame = frames_.find(frame_of(object));
    if (frame != frames_.end()) {
      body.origin = frame->second * body.origin;
    } else {
      body.parent = frame_of(object);
      body.stands = true;
    }
    assembly_.bodies.push_back(std::move(body));
  }

  void add_attached(const Message& attached) {
    attached.expect_keys({"link_name", "object", "touch_links", "detach_posture", "weight"});
    Body body = read_object(attached["object"]);
    body.parent = attached["link_name"].text();
    if (body.parent.empty()) attached.refuse("it needs a link_name");
    const std::string frame = frame_of(attached["object"]);
    if (!frame.empty() && frame != body.parent) {
      attached["object"]["header"].refuse(
          fmt::format("an attached object's pose must be in the frame of its link, '{}', not '{}'",
                      body.parent, frame));
    }
    for (const Message& link : attached["touch_links"].items()) allow(body.name, link);
    assembly_.bodies.push_back(std::move(body));
  }

  Body read_object(const Message& object) {
    object.expect_keys({"id", "header", "pose", "type", "primitives", "primitive_poses", "meshes",
                        "mesh_poses", "planes", "plane_poses", "subframe_names", "subframe_poses",
                        "operation"});
    if (!object["planes"].empty()) object["planes"].refuse("planes are not supported; use a box");
    // ROS 2 echoes the byte as a character.
    const std::string operation = text::lower(object["operation"].text());
    if (!operation.empty() && operation != "0" && operation != "add" && operation[0] != '\0' &&
        operation != "aa==") {
      object["operation"].refuse("only the operation 'add' is supported");
    }
    Body body{object["id"].text()};
    if (body.name.empty()) object.refuse("an object needs an id");
    body.origin = object["pose"].pose();
    add_shapes(object["primitives"], object["primitive_poses"], read_primitive, body);
    add_shapes(
        object["meshes"], object["mesh_poses"],
        [&](const Message& mesh) { return read_mesh(mesh); }, body);
    if (body.shapes.empty()) object.refuse(fmt::format("'{}' has no shape", body.name));
    return body;
  }

  template <class Read>
  static void add_shapes(const Message& shapes, const Message& poses, const Read& read,
                         Body& body) {
    const std::vector<Message> each_shape = shapes.items();
    const std::vector<Message> each_pose = poses.items();
    // A lone shape may leave its place to the object's pose.
    if (each_pose.size() != each_shape.size() && (each_shape.size() != 1 || !each_pose.empty())) {
      poses.refuse(fmt::format("{} poses for {} shapes", each_pose.size(), each_shape.size()));
    }
    for (std::size_t i = 0; i < each_shape.size(); ++i) {
      body.shapes.push_back(read(each_shape[i]));
      if (!each_pose.empty()) body.shapes.back().pose = each_pose[i].pose();
    }
  }

  Shape read_mesh(const Message& mesh) {
    mesh.expect_keys({"resource", "dimensions", "vertices", "triangles"});
    if (mesh["resource"].empty()) return files_.mesh(read_inline_mesh(mesh), mesh.where());
    const Vector3 scale =
        mesh["dimensions"].empty() ? Vector3{1, 1, 1} : mesh["dimensions"].vector();
    return files_.mesh(files_.locate(mesh["resource"].text(), path_, mesh.where()), scale,
                       mesh.where());
  }

  void allow(const std::string& first, const Message& second) {
    if (first.empty() || second.text().empty()) second.refuse("a name is empty");
    assembly_.allowed.emplace_back(first, second.text());
  }

  void read_allowed(const Message& matrix) {
    matrix.expect_keys(
        {"entry_names", "entry_values", "default_entry_names", "default_entry_values"});
    const std::vector<Message> names = matrix["entry_names"].items();
    const auto flags_of = [](const Message& list, std::size_t count) {
      std::vector<bool> flags;
      for (const Message& flag : list.items()) flags.push_back(flag.boolean());
      if (flags.size() != count) list.refuse("expected one value for each name");
      return flags;
    };
    std::vector<std::vector<bool>> rows;
    for (const Message& row : matrix["entry_values"].items()) {
      rows.push_back(flags_of(row.is_table() ? row["enabled"] : row, names.size()));
    }
    if (rows.size() != names.size())
      matrix["entry_values"].refuse("expected one row for each name");
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = i + 1; j < rows.size(); ++j) {
        if (rows[i][j]) allow(names[i].text(), names[j]);
      }
    }
    const std::vector<Message> defaults = matrix["default_entry_names"].items();
    const std::vector<bool> always = flags_of(matrix["default_entry_values"], defaults.size());
    for (std::size_t i = 0; i < defaults.size(); ++i) {
      if (always[i]) assembly_.allowed.emplace_back(defaults[i].text(), "");
    }
  }

  const std::string& path_;
  ModelFiles& files_;
  std::map<std::string, Transform> frames_;
  Assembly assembly_;
};

}  // namespace

Assembly read_moveit_scene(const std::string& path, ModelFiles& files) {
  const std::string text = files.files().read_yaml(path, files.context());
  return SceneReader(path, files).read(Message::parse(text, path));
}

}  // namespace vernier::models
