#include "maps/scene/object_table.hpp"

#include <filesystem>

#include "lib/formats/clouds/cloud_file.hpp"
#include "lib/formats/meshes/mesh_file.hpp"

namespace vernier::scene {
namespace {

Vector3 vector_of(Value list) {
  const std::vector<double> values = list.reals();
  return {values[0], values[1], values[2]};
}

/// Returns the key that gives the object's shape. Refuses the keys that are for other shapes.
std::string shape_key_of(Value object, bool has_points) {
  std::vector<std::string> given;
  if (has_points) given.emplace_back("cloud");
  for (const char* key : {"box", "sphere", "cylinder", "mesh", "cloud", "octomap"}) {
    if (object.has(key)) given.emplace_back(key);
  }
  if (given.size() != 1)
    object.refuse("an object needs exactly one of box, sphere, cylinder, mesh, cloud and octomap");
  const std::string& key = given.front();
  const auto require = [&](bool is_used, bool fits, const char* fault) {
    if (is_used && !fits) object.refuse(fault);
  };
  require(object["hollow"].boolean(), key == "mesh", "hollow is only for a mesh");
  require(object.has("scale"), key == "mesh" || key == "cloud",
          "scale is only for a mesh or a cloud");
  require(object.has("radius"), key == "cloud",
          "radius is only for a cloud; a ball's is given as `sphere`");
  require(unknown_space_in(object) == clouds::UnknownSpace::blocked, key == "octomap",
          "unknown is only for an octomap");
  require(object.has("filter"), key == "cloud" || key == "octomap",
          "filter is only for a cloud or an octomap");
  require(object.has("robot_state"), object.has("filter"), "robot_state is only for a filter");
  return key;
}

Shape solid_of(Value object, const std::string& key, models::ModelFiles& files) {
  const std::string where = object.where();
  const Value given = object[key];
  if (key == "box") return models::primitive(ShapeType::box, vector_of(given), where);
  if (key == "sphere") return models::primitive(ShapeType::sphere, {given.real()}, where);
  if (key == "cylinder")
    return models::primitive(ShapeType::cylinder, {given["radius"].real(), given["length"].real()},
                             where);
  Shape mesh = files.mesh(given.text(), scale_in(object), where);
  mesh.hollow = object["hollow"].boolean();
  return mesh;
}

clouds::Points points_of(Value object, std::span<const float> from_memory,
                         const models::ModelFiles& files) {
  const Vector3 scale = scale_in(object);
  if (std::ranges::count(scale, 0.0) > 0) object["scale"].refuse("it must not be zero");
  if (object.has("cloud"))
    return clouds::read_cloud(object["cloud"].text(), scale, files.files(), files.context());
  files.files().check_limit("points", static_cast<double>(from_memory.size()) / 3, object.where(),
                            files.context());
  return clouds::measured_points(from_memory, scale, object.where(), files.context());
}

}  // namespace

void declare_placement(Parameters& table, const std::string& what) {
  table.real("position", "Where " + what + " is")
      .list(3)
      .between(-meshes::largest_length, meshes::largest_length)
      .unit("m")
      .defaults_to("[0, 0, 0]");
  table.real("rpy", "Its roll, pitch and yaw, as in a URDF")
      .list(3)
      .unit("rad")
      .defaults_to("[0, 0, 0]");
  table.real("quaternion", "Its orientation as x, y, z and w, in place of `rpy`").list(4);
}

void declare_unknown_space(Parameters& table, const std::string& what) {
  table.choice("unknown", "free|blocked", "The space that " + what + " has not seen");
}

void declare_object(Parameters& object) {
  object.text("name", "For messages, changes and `allow`; by default, its file's name or a number");
  object.real("box", "A box's lengths along x, y and z").list(3).at_least(0).unit("m");
  object.real("sphere", "A sphere's radius").at_least(0).unit("m");
  Parameter& cylinder = object.table("cylinder", "A cylinder along z");
  cylinder.real("radius", "Its radius").required().at_least(0).unit("m");
  cylinder.real("length", "Its whole length").required().at_least(0).unit("m");
  object.path("mesh", "An STL, OBJ, COLLADA, glTF or PLY file");
  object.path("cloud", "A PCD, PLY or XYZ file of points");
  object.path("octomap", "A .bt or .ot file");
  object.real("scale", "A mesh's or a cloud's scale along x, y and z; 0.001 for millimetres")
      .list(3);
  object.boolean("hollow", false, "Leaves the inside of a closed mesh free, as for a room");
  object.real("radius", "Of the ball at each point of a cloud; by default 0.005")
      .between(0, 1000)
      .unit("m");
  declare_unknown_space(object, "the octomap");
  object
      .real("filter",
            "Drops the balls or voxels within this distance of the robot or of another object")
      .between(0, 10)
      .unit("m");
  object
      .real("robot_state",
            "For `filter`, the planned joints when the sensor looked; in a change, by default the "
            "query's start")
      .list();
  declare_placement(object, "a shape's centre or a file's origin");
  object.text("attach", "The link that carries it, and in whose frame it is placed");
  object.real("mass", "Its mass, at its centre. It loads an arm that carries it")
      .between(0, 1e9)
      .unit("kg");
}

Transform placement_of(Value table, Context context) {
  const Vector3 angles = vector_of(table["rpy"]);
  const Transform shift = Transform::shift(vector_of(table["position"]));
  if (table.has("quaternion")) {
    const std::vector<double> q = table["quaternion"].reals();
    if (angles != Vector3{}) table["quaternion"].refuse("give quaternion or rpy, not both");
    const double length = std::hypot(std::hypot(q[0], q[1]), std::hypot(q[2], q[3]));
    if (!std::isnormal(length))
      table["quaternion"].refuse("all zeros is no orientation; for no turn, give [0, 0, 0, 1]");
    return shift *
           Transform::quaternion(q[0] / length, q[1] / length, q[2] / length, q[3] / length);
  }
  if (std::ranges::any_of(angles, [](double angle) { return std::abs(angle) > 7; })) {
    context.warn(table["rpy"].where() + ": rpy looks like degrees, but is read as radians");
  }
  return shift * Transform::roll_pitch_yaw(angles);
}

Vector3 scale_in(Value table) {
  return table.has("scale") ? vector_of(table["scale"]) : Vector3{1, 1, 1};
}

clouds::UnknownSpace unknown_space_in(Value table) {
  return table["unknown"].text() == "blocked" ? clouds::UnknownSpace::blocked
                                              : clouds::UnknownSpace::free;
}

TableObject read_object_table(Value table, std::span<const float> points,
                              models::ModelFiles& files) {
  const std::string key = shape_key_of(table, points.data() != nullptr);
  SceneObject object{.name = "",
                     .link = table.has("attach") ? table["attach"].text() : "",
                     .pose = placement_of(table, files.context()),
                     .is_own = true};
  if (table.has("name")) {
    object.name = table["name"].text();
    if (object.name.empty()) table.refuse("its name is empty");
  } else if (table.has(key)) {
    object.name = std::filesystem::path(table[key].text()).stem();
  }

  double voxel = 0;
  if (key == "cloud") {
    object.shapes =
        clouds::balls_at(points_of(table, points, files),
                         table.has("radius") ? table["radius"].real() : standard_point_radius);
  } else if (key == "octomap") {
    meshes::Source source(table[key].text(), files.files(), files.context());
    const clouds::OctomapData data = clouds::read_octomap_file(source);
    object.shapes = blocked_cubes(data, unknown_space_in(table), source);
    voxel = data.resolution;
  } else {
    object.shapes = {solid_of(table, key, files)};
  }
  if (table.has("mass")) object.set_mass(table["mass"].real());
  if (!table.has("filter")) return {std::move(object)};
  return {std::move(object),
          PointFilter{table["filter"].real(), voxel,
                      table.has("robot_state") ? table["robot_state"].reals() : State(),
                      table.where()}};
}

}  // namespace vernier::scene
