#include <fmt/core.h>

#include <filesystem>
#include <vernier/plugin.hpp>

#include "common/models/mesh_file.hpp"
#include "common/models/urdf_file.hpp"
#include "maps/scene/moveit_scene.hpp"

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

Assembly read_scenery(const Setup& setup, ModelFiles& files) {
  Urdf urdf = read_urdf(setup["file"].text(), files);
  if (setup.has("hold")) urdf.hold(setup["hold"]);
  const Assembly jointed{urdf.moved_by({})};
  const std::vector<Transform> poses = jointed.poses({});
  Assembly scenery;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Body& link = jointed.bodies[i];
    if (!link.shapes.empty()) scenery.bodies.push_back({link.name, "", link.shapes, poses[i]});
  }
  return scenery;
}

bool is_urdf_format(std::string_view extension) {
  return extension == ".urdf" || extension == ".xacro";
}

std::string stem_of(Value path) { return std::filesystem::path(path.text()).stem(); }

Assembly read_file(const Setup& setup, ModelFiles& files) {
  const Value file = setup["file"];
  const std::string extension = extension_of(file.text());
  if (is_urdf_format(extension)) return read_scenery(setup, files);
  if (!is_mesh_format(extension)) return read_moveit_scene(file.text(), files);
  return {{{stem_of(file), "", {files.mesh(file.text(), {1, 1, 1}, file.where())}}}};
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
  const Vector3 scale = has("scale") ? vector_of(object["scale"]) : Vector3{1, 1, 1};
  Shape mesh = files.mesh(object["mesh"].text(), scale, where);
  mesh.hollow = object["hollow"].boolean();
  return mesh;
}

class Scene final : public Geometry {
 public:
  static void describe(Description& about) {
    about.name = "scene";
    about.summary = "Obstacles in 3-D: a MoveIt planning scene, a URDF, meshes and simple shapes";
    about.path("file", "A MoveIt planning scene (.yaml), a URDF as scenery, or one mesh");
    declare_placement(about, "the file's origin");
    about.table("hold", "The joints of a URDF file, such as its doors")
        .real("*", "A joint's value");
    ModelFiles::declare(about);

    Parameter& object = about.table("object", "More objects, each with one shape").list();
    object.text("name", "For messages and for `allow`; by default, its mesh's name or a number");
    object.real("box", "A box's lengths along x, y and z").list(3).at_least(0).unit("m");
    object.real("sphere", "A sphere's radius").at_least(0).unit("m");
    Parameter& cylinder = object.table("cylinder", "A cylinder along z");
    cylinder.real("radius", "Its radius").required().at_least(0).unit("m");
    cylinder.real("length", "Its whole length").required().at_least(0).unit("m");
    object.path("mesh", "An STL, OBJ or COLLADA file");
    object.real("scale", "The mesh's scale along x, y and z; 0.001 for millimetres").list(3);
    object.boolean("hollow", false, "Leaves the inside of a closed mesh free, as for a room");
    declare_placement(object, "a shape's centre or a mesh's origin");
    object.text("attach", "The link that carries it, and in whose frame it is placed");

    about.table("allow", "Objects and links that may touch")
        .text("*", "For an object or a link, the others that it may touch")
        .list();
  }

  static bool reads(std::string_view extension, std::string_view content) {
    if (is_urdf_format(extension) || is_mesh_format(extension)) return true;
    const auto has = [&](std::string_view key) { return content.find(key) != content.npos; };
    return (extension == ".yaml" || extension == ".yml") && !has("goal_constraints") &&
           (has("collision_objects") || has("robot_state") || has("allowed_collision_matrix") ||
            has("robot_model_name") || has("octomap:") || has("world:"));
  }

  explicit Scene(const Setup& setup) {
    ModelFiles files(setup);
    const Transform placement = placement_of(setup.parameters(), setup.context());
    const bool has_file = setup.has("file");
    if (setup.has("hold") && !(has_file && is_urdf_format(extension_of(setup["file"].text())))) {
      setup["hold"].refuse("only a URDF file has joints to hold");
    }
    if (has_file) assembly_ = read_file(setup, files);
    for (Body& body : assembly_.bodies) {
      if (body.parent.empty()) body.origin = placement * body.origin;
    }
    if (setup.has("object")) {
      for (const Value& object : setup["object"].items()) add_object(object, files);
    }
    if (setup.has("allow")) {
      for (const Value& first : setup["allow"].items()) {
        for (const Value& second : first.items()) {
          if (first.key().empty() || second.text().empty()) first.refuse("a name is empty");
          assembly_.allowed.emplace_back(first.key(), second.text());
        }
      }
    }
  }

  const Assembly& assembly() const override { return assembly_; }

 private:
  void add_object(Value object, ModelFiles& files) {
    const std::string name = object.has("name") ? object["name"].text()
                             : object.has("mesh")
                                 ? stem_of(object["mesh"])
                                 : fmt::format("object {}", assembly_.bodies.size() + 1);
    if (name.empty()) object.refuse("its name is empty");
    assembly_.bodies.push_back({name,
                                object.has("attach") ? object["attach"].text() : "",
                                {shape_of(object, files)},
                                placement_of(object, files.context())});
  }

  Assembly assembly_;
};

}  // namespace
}  // namespace vernier::models

VERNIER_PLUGIN(vernier::models::Scene)
