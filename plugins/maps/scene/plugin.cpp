#include <fmt/core.h>

#include <filesystem>
#include <vernier/plugin.hpp>

#include "common/models/mesh_file.hpp"
#include "common/models/urdf_file.hpp"
#include "maps/scene/allowed_pairs.hpp"
#include "maps/scene/geometry_messages.hpp"
#include "maps/scene/moveit_scene.hpp"
#include "maps/scene/scene_text.hpp"

namespace vernier::models {
namespace {

void declare_placement(Parameters& table, const std::string& what) {
  table.real("position", "Where " + what + " is")
      .list(3)
      .between(-largest_length, largest_length)
      .unit("m")
      .defaults_to("[0, 0, 0]");
  table.real("rpy", "Its roll, pitch and yaw, as in a URDF")
      .list(3)
      .unit("rad")
      .defaults_to("[0, 0, 0]");
}

Vector3 vector_of(Value list) {
  const std::vector<double> values = list.reals();
  return {values[0], values[1], values[2]};
}

Transform placement_of(Value table, Context context) {
  const Vector3 angles = vector_of(table["rpy"]);
  if (std::ranges::any_of(angles, [](double angle) { return std::abs(angle) > 7; })) {
    context.warn(table["rpy"].where() + ": rpy looks like degrees, but is read as radians");
  }
  return Transform::shift(vector_of(table["position"])) * Transform::roll_pitch_yaw(angles);
}

/// The links of a URDF, where its held joints put them.
std::vector<SceneObject> read_scenery(const Setup& setup, ModelFiles& files) {
  const Urdf urdf = read_urdf(setup["file"].text(), files);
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

std::string stem_of(Value path) { return std::filesystem::path(path.text()).stem(); }

Vector3 scale_in(Value table) {
  return table.has("scale") ? vector_of(table["scale"]) : Vector3{1, 1, 1};
}

Shape shape_of(Value object, ModelFiles& files) {
  const std::string where = object.where();
  const auto has = [&](const char* key) { return object.has(key); };
  if (std::ranges::count_if(std::array{"box", "sphere", "cylinder", "mesh"}, has) != 1) {
    object.refuse("an object needs exactly one of box, sphere, cylinder and mesh");
  }
  if (!has("mesh") && (has("scale") || object["hollow"].boolean())) {
    object.refuse("scale and hollow are only for a mesh");
  }
  if (has("box")) return primitive(ShapeType::box, vector_of(object["box"]), where);
  if (has("sphere")) return primitive(ShapeType::sphere, {object["sphere"].real()}, where);
  if (has("cylinder")) {
    const Value size = object["cylinder"];
    return primitive(ShapeType::cylinder, {size["radius"].real(), size["length"].real()}, where);
  }
  Shape mesh = files.mesh(object["mesh"].text(), scale_in(object), where);
  mesh.hollow = object["hollow"].boolean();
  return mesh;
}

class Scene final : public Geometry, public PlanningScene {
 public:
  static void describe(Description& about) {
    about.name = "scene";
    about.summary = "Obstacles in 3-D: a MoveIt planning scene, a URDF, meshes and simple shapes";
    about.path("file", "A MoveIt planning scene (.yaml or .scene), a URDF as scenery, or one mesh");
    declare_placement(about, "the file's origin");
    about.real("scale", "A mesh file's scale along x, y and z; 0.001 for millimetres").list(3);
    about.boolean("hollow", false,
                  "Leaves the inside of the file's closed meshes free, as for a room");
    about.table("hold", "The joints of a URDF file, such as its doors")
        .real("*", "A joint's value");
    ModelFiles::Options::declare(about);

    Parameter& object = about.table("object", "More objects, each with one shape").list();
    object.text("name", "For messages and for `allow`; by default, its mesh's name or a number");
    object.real("box", "A box's lengths along x, y and z").list(3).at_least(0).unit("m");
    object.real("sphere", "A sphere's radius").at_least(0).unit("m");
    Parameter& cylinder = object.table("cylinder", "A cylinder along z");
    cylinder.real("radius", "Its radius").required().at_least(0).unit("m");
    cylinder.real("length", "Its whole length").required().at_least(0).unit("m");
    object.path("mesh", "An STL, OBJ, COLLADA, glTF or PLY file");
    object.real("scale", "The mesh's scale along x, y and z; 0.001 for millimetres").list(3);
    object.boolean("hollow", false, "Leaves the inside of a closed mesh free, as for a room");
    declare_placement(object, "a shape's centre or a mesh's origin");
    object.text("attach", "The link that carries it, and in whose frame it is placed");

    about.table("allow", "Objects and links that may touch")
        .text("*", "For an object or a link, the others that it may touch")
        .list();
  }

  static bool reads(std::string_view extension, std::string_view content) {
    if (is_urdf_format(extension) || is_mesh_format(extension) || extension == ".scene")
      return true;
    const auto has = [&](std::string_view key) { return content.find(key) != content.npos; };
    return (extension == ".yaml" || extension == ".yml") && !has("goal_constraints") &&
           (has("collision_objects") || has("robot_state") || has("allowed_collision_matrix") ||
            has("robot_model_name") || has("octomap:") || has("world:"));
  }

  explicit Scene(const Setup& setup)
      : options_(setup),
        files_(setup.files()),
        where_(setup.parameters().where()),
        placement_(placement_of(setup.parameters(), setup.context())),
        hollow_(setup["hollow"].boolean()) {
    ModelFiles files(options_, files_, setup.context());
    read_file(setup, files);
    if (setup.has("object")) {
      for (const Value& object : setup["object"].items()) add_object(object, files);
    }
    if (setup.has("allow")) {
      for (const Value& first : setup["allow"].items()) {
        for (const Value& second : first.items()) {
          if (first.key().empty() || second.text().empty()) first.refuse("a name is empty");
          allowed_.emplace_back(first.key(), second.text());
        }
      }
    }
    const RobotModel no_robot;
    for (const SceneObject& object :
         objects_of(SceneState(description_, no_robot, setup.context()))) {
      without_robot_.bodies.push_back({object.name, object.link, object.shapes, object.pose});
    }
    without_robot_.allowed = allowed_;
  }

  /// Only the objects whose place does not depend on a robot. Planners are shown the layout.
  const Assembly& assembly() const override { return without_robot_; }

  std::optional<double> joint_position(const std::string& joint) const override {
    const auto& joints = description_.robot_state.joints;
    const auto found = joints.find(joint);
    return found == joints.end() ? std::nullopt : std::optional(found->second);
  }

  const Assembly& lay_out(const Articulated& articulated, const std::optional<StartState>& start,
                          Context context) override {
    const RobotModel& robot = articulated.model();
    const SceneState state = state_for(robot, start, context);
    const std::vector<SceneObject> objects = objects_of(state);
    const std::vector<std::string> names = distinct_names(robot, objects);
    layout_ = {{},
               allowed_pairs(robot, objects, description_, allowed_, context),
               description_.link_padding};
    for (std::size_t i = 0; i < objects.size(); ++i) {
      layout_.bodies.push_back({names[i], objects[i].link, objects[i].shapes, objects[i].pose});
      if (names[i] == objects[i].name) continue;
      context.warn(fmt::format("{}: two bodies are named '{}', so the object goes by '{}'", where_,
                               objects[i].name, names[i]));
    }
    return layout_;
  }

  Transform locate(const Articulated& articulated, const std::optional<StartState>& start,
                   const std::string& frame, Context context) override {
    const auto own = std::ranges::find(own_objects_, frame, &SceneObject::name);
    if (own != own_objects_.end() && own->link.empty()) return own->pose;
    const SceneState state = state_for(articulated.model(), start, context);
    return placement_ * state.base().inverse() * state.standing_frame(frame);
  }

 private:
  SceneState state_for(const RobotModel& robot, const std::optional<StartState>& start,
                       Context context) const {
    SceneState state(description_, robot, context);
    if (!start) return state;
    ModelFiles files(options_, files_, context);
    const Transform base_before = state.base();
    state.start_from(
        read_robot_state(ros::Message::parse(start->message, start->file, context), files),
        start->joints);
    if (!own_objects_.empty() && !is_identity(base_before.inverse() * state.base())) {
      context.warn(start->file +
                   ": the start state moves the robot's base within the MoveIt "
                   "scene; all other objects are placed from the root link, and so move with it");
    }
    return state;
  }

  void read_file(const Setup& setup, ModelFiles& files) {
    const std::string path = setup.has("file") ? setup["file"].text() : "";
    const std::string extension = extension_of(path);
    if (setup.has("hold") && !is_urdf_format(extension)) {
      setup["hold"].refuse("only a URDF file has joints to hold");
    }
    if (setup.has("scale") && !is_mesh_format(extension)) {
      setup["scale"].refuse(
          "only a mesh file can be scaled here; give a mesh its scale where it is named");
    }
    if (is_urdf_format(extension)) {
      own_objects_ = read_scenery(setup, files);
    } else if (is_mesh_format(extension)) {
      const Shape mesh = files.mesh(path, scale_in(setup.parameters()), setup["file"].where());
      own_objects_.push_back({stem_of(setup["file"]), "", {}, {mesh}});
    } else if (!path.empty()) {
      description_ = (extension == ".scene" ? read_scene_text : read_moveit_scene)(path, files);
    }
    for (SceneObject& object : own_objects_) apply_file_keys(object, placement_);
  }

  void apply_file_keys(SceneObject& object, const Transform& file_in_root) const {
    if (object.link.empty()) object.pose = file_in_root * object.pose;
    for (Shape& shape : object.shapes) shape.hollow = hollow_ && shape.type == ShapeType::mesh;
  }

  void add_object(Value object, ModelFiles& files) {
    const std::size_t count = description_.objects.size() +
                              description_.robot_state.attached.size() + own_objects_.size();
    const std::string name = object.has("name")   ? object["name"].text()
                             : object.has("mesh") ? stem_of(object["mesh"])
                                                  : fmt::format("object {}", count + 1);
    if (name.empty()) object.refuse("its name is empty");
    own_objects_.push_back({name,
                            object.has("attach") ? object["attach"].text() : "",
                            placement_of(object, files.context()),
                            {shape_of(object, files)}});
  }

  /// Every object, with each obstacle's pose in the frame of the robot's root link.
  std::vector<SceneObject> objects_of(const SceneState& state) const {
    std::vector<SceneObject> objects = state.objects();
    for (SceneObject& object : objects)
      apply_file_keys(object, placement_ * state.base().inverse());
    objects.insert(objects.end(), own_objects_.begin(), own_objects_.end());
    return objects;
  }

  ModelFiles::Options options_;
  Files files_;
  std::string where_;
  Transform placement_;
  bool hollow_;
  SceneDescription description_;
  /// Those that are no part of a MoveIt scene. They are placed from the robot's root link.
  std::vector<SceneObject> own_objects_;
  NamePairs allowed_;
  Assembly without_robot_;
  Assembly layout_;
};

}  // namespace
}  // namespace vernier::models

VERNIER_PLUGIN(vernier::models::Scene)
