#include <fmt/format.h>

#include <filesystem>
#include <vernier/plugin.hpp>
#include <vernier/scene_history.hpp>

#include "lib/formats/clouds/cloud_file.hpp"
#include "lib/formats/meshes/mesh_file.hpp"
#include "lib/formats/models/urdf_file.hpp"
#include "maps/scene/allowed_pairs.hpp"
#include "maps/scene/editor.hpp"
#include "maps/scene/moveit_scene.hpp"
#include "maps/scene/scene_text.hpp"
#include "text/text.hpp"

namespace vernier::scene {
namespace {

/// Reads the links of a URDF as obstacles, where its held joints put them.
std::vector<SceneObject> read_scenery(const Setup& setup, models::ModelFiles& files) {
  const models::Urdf urdf = models::read_urdf(setup["file"].text(), files);
  RobotModel model = urdf.model();
  if (setup.has("hold")) urdf.hold(setup["hold"], model);
  const std::vector<Transform> poses = model.links.poses(model.rest);
  std::vector<SceneObject> scenery;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Body& link = urdf.links[i];
    if (!link.shapes.empty()) scenery.push_back({link.name, "", poses[i], link.shapes});
  }
  return scenery;
}

bool is_urdf_format(std::string_view extension) {
  return extension == ".urdf" || extension == ".xacro";
}

bool is_octomap_format(std::string_view extension) {
  return extension == ".bt" || extension == ".ot";
}
/// A .ply file is taken for a mesh.
bool is_cloud_format(std::string_view extension) {
  return extension == ".pcd" || extension == ".xyz";
}

/// Reads a file that holds one mesh, cloud or octomap. Returns nullopt for any other file.
std::optional<std::vector<Shape>> read_lone_object(const std::string& path, const Setup& setup,
                                                   models::ModelFiles& files) {
  const std::string extension = text::extension_of(path);
  const Vector3 scale = scale_in(setup.parameters());
  if (meshes::is_mesh_format(extension))
    return std::vector{files.mesh(path, scale, setup["file"].where())};
  if (is_cloud_format(extension))
    return clouds::balls_at(clouds::read_cloud(path, scale, files.files(), files.context()),
                            standard_point_radius);
  if (!is_octomap_format(extension)) return std::nullopt;
  meshes::Source source(path, files.files(), files.context());
  return blocked_cubes(clouds::read_octomap_file(source), unknown_space_in(setup.parameters()),
                       source);
}

class SceneMap final : public Geometry,
                       public PlanningScene,
                       public SceneEditor,
                       public SceneHistory {
 public:
  using OwnInterfaces = InterfaceList<SceneHistory>;

  static void describe(Description& about) {
    about.name = "scene";
    about.summary =
        "Obstacles in 3-D: a MoveIt planning scene, a URDF, meshes, shapes, point clouds and "
        "octomaps";
    about.path("file",
               "A MoveIt planning scene (.yaml or .scene), a URDF as scenery, or one mesh, cloud "
               "or octomap");
    declare_placement(about, "the file's origin");
    about.real("scale", "A mesh or cloud file's scale along x, y and z; 0.001 for millimetres")
        .list(3);
    about.boolean("hollow", false,
                  "Leaves the inside of the file's closed meshes free, as for a room");
    declare_unknown_space(about, "the octomap of the file, or of a diff,");
    about.table("hold", "The joints of a URDF file, such as its doors")
        .real("*", "A joint's value");
    models::ModelFiles::Options::declare(about);

    declare_object(about.table("object", "More objects, each with one shape").list());
    about.table("allow", "Objects and links that may touch")
        .text("*", "For an object or a link, the others that it may touch")
        .list();
  }

  static bool reads(std::string_view extension, std::string_view content) {
    if (is_urdf_format(extension) || meshes::is_mesh_format(extension) ||
        is_octomap_format(extension) || extension == ".pcd" || extension == ".scene")
      return true;
    const auto has = [&](std::string_view key) { return content.find(key) != content.npos; };
    return (extension == ".yaml" || extension == ".yml") && !has("goal_constraints") &&
           (has("collision_objects") || has("robot_state") || has("allowed_collision_matrix") ||
            has("robot_model_name") || has("octomap:") || has("world:"));
  }

  explicit SceneMap(const Setup& setup)
      : options_(setup),
        files_(setup.files()),
        where_(setup.parameters().where()),
        placement_(placement_of(setup.parameters(), setup.context())),
        unknown_(unknown_space_in(setup.parameters())) {
    models::ModelFiles files(options_, files_, setup.context());
    read_file(setup, files);
    read_tables(setup, files);
    for (const SceneObject& object : load(setup.context()).objects())
      without_robot_.bodies.push_back(object.body());
    for (const TableObject& own : own_objects_) without_robot_.bodies.push_back(own.object.body());
  }

  /// Has only the objects whose place does not depend on a robot. Planners are shown `lay_out`'s.
  const Assembly& assembly() const override { return without_robot_; }

  std::optional<double> joint_position(const std::string& joint) const override {
    const auto& joints = message_.robot_state.joints;
    const auto found = joints.find(joint);
    return found == joints.end() ? std::nullopt : std::optional(found->second);
  }

  const Assembly& lay_out(const Articulated& robot, const std::optional<StartState>& start,
                          Context context) override {
    return with_robot_ = assembly_of(scene_for(robot, start, context), context);
  }

  Transform locate(const Articulated& robot, const std::optional<StartState>& start,
                   const std::string& frame, Context context) override {
    return scene_for(robot, start, context).standing_frame(frame, context);
  }

  EditedObjects edit(std::span<const SceneEdit> edits, Context context) override {
    if (!editor_) throw Error(Status::plugin_error, "a scene must be laid out before it is edited");
    models::ModelFiles files(options_, files_, context);
    return editor_->edit(edits, files);
  }

  Saved save(Context /*context*/) const override {
    return std::make_shared<Scene>(editor_.value().scene());
  }
  void restore(const Saved& saved, Context /*context*/) override {
    editor_.value().restore(*static_cast<const Scene*>(saved.get()));
  }

 private:
  void read_file(const Setup& setup, models::ModelFiles& files) {
    const std::string path = setup.has("file") ? setup["file"].text() : "";
    const std::string extension = text::extension_of(path);
    if (setup.has("hold") && !is_urdf_format(extension))
      setup["hold"].refuse("only a URDF file has joints to hold");
    if (setup.has("scale") && !meshes::is_mesh_format(extension) && !is_cloud_format(extension)) {
      setup["scale"].refuse(
          "only a mesh file or a cloud can be scaled here; give a mesh its scale where it is "
          "named");
    }
    std::vector<SceneObject> objects;
    if (is_urdf_format(extension)) {
      objects = read_scenery(setup, files);
    } else if (const auto shapes = read_lone_object(path, setup, files)) {
      objects = {{std::filesystem::path(path).stem(), "", {}, *shapes}};
    } else if (extension == ".scene") {
      message_ = read_scene_text(path, files);
    } else if (!path.empty()) {
      message_ = read_moveit_scene(path, unknown_, files);
    }
    if (message_.is_diff == true) {
      setup.context().warn(message_.is_diff_where +
                           ": is_diff: this message holds only changes, which are applied to an "
                           "empty scene, so obstacles may be "
                           "missing; the service get_planning_scene gives a whole one");
    }

    const auto set_hollow = [&](std::vector<Shape>& shapes) {
      for (Shape& shape : shapes)
        shape.hollow = setup["hollow"].boolean() && shape.type == ShapeType::mesh;
    };
    for (CollisionObject& object : message_.objects) set_hollow(object.shapes);
    for (AttachedObject& each : message_.robot_state.attached) set_hollow(each.object.shapes);
    for (SceneObject& object : objects) {
      set_hollow(object.shapes);
      object.pose = placement_ * object.pose;
      object.is_own = true;
      own_objects_.push_back({std::move(object)});
    }
  }

  void read_tables(const Setup& setup, models::ModelFiles& files) {
    const std::size_t in_file = message_.objects.size() + message_.robot_state.attached.size();
    for (const Value& table :
         setup.has("object") ? setup["object"].items() : std::vector<Value>()) {
      std::string& name =
          own_objects_.emplace_back(read_object_table(table, {}, files)).object.name;
      if (name.empty()) name = fmt::format("object {}", in_file + own_objects_.size());
    }
    for (const Value& first : setup.has("allow") ? setup["allow"].items() : std::vector<Value>()) {
      for (const Value& second : first.items()) {
        if (first.key().empty() || second.text().empty()) first.refuse("a name is empty");
        without_robot_.allowed.emplace_back(first.key(), second.text());
      }
    }
  }

  /// Places the file's message around `robot_`.
  Scene load(Context context) const {
    Scene scene(robot_, without_robot_.allowed, where_, context);
    scene.load(message_, placement_);
    return scene;
  }

  /// Returns the scene as the edits so far have left it, with a request's start state applied.
  Scene scene_for(const Articulated& robot, const std::optional<StartState>& start,
                  Context context) {
    if (!editor_) {
      robot_ = robot.model();
      Scene loaded = load(context);
      loaded.warn_of_forgotten_entries(context);
      Editor editor(std::move(loaded), message_.robot_state.joints, unknown_);
      editor.add_all(own_objects_, context);
      editor_ = std::move(editor);
    }
    Scene scene = editor_->scene();
    if (!start) return scene;
    models::ModelFiles files(options_, files_, context);
    scene.start_from(
        read_robot_state(ros::Message::parse(start->message, start->file, files_, context), files),
        start->joints, context);
    return scene;
  }

  models::ModelFiles::Options options_;
  Files files_;
  std::string where_;
  /// The file's content is moved by this, relative to the robot.
  Transform placement_;
  clouds::UnknownSpace unknown_;
  SceneMessage message_;
  /// These objects come from no MoveIt message.
  std::vector<TableObject> own_objects_;
  /// Until the host first shows its robot, `robot_` has no links and there is no editor.
  RobotModel robot_;
  std::optional<Editor> editor_;
  Assembly without_robot_;
  Assembly with_robot_;
};

}  // namespace
}  // namespace vernier::scene

VERNIER_PLUGIN(vernier::scene::SceneMap)
