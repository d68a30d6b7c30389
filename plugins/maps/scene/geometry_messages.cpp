#include "maps/scene/geometry_messages.hpp"

#include <fmt/format.h>

#include "lib/formats/meshes/mesh_file.hpp"
#include "text/text.hpp"

namespace vernier::scene {
namespace {

using meshes::largest_length;
using ros::Message;
using ros::Unknown;

geometry::Mesh read_triangles(const Message& message) {
  geometry::Mesh mesh;
  for (const Message& vertex : message["vertices"].items()) {
    for (const double x : ros::read_vector(vertex, largest_length)) mesh.vertices.push_back(x);
  }
  for (const Message& triangle : message["triangles"].items()) {
    if (triangle.is_table()) triangle.expect_fields({"vertex_indices"});
    const Message corners = triangle.is_table() ? triangle["vertex_indices"] : triangle;
    for (const double index : ros::read_coordinates(corners, "abc", largest_length)) {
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

}  // namespace

Transform turn_of(double x, double y, double z, double w) {
  return std::isnormal(x * x + y * y + z * z + w * w) ? Transform::quaternion(x, y, z, w)
                                                      : Transform{};
}

Transform read_pose(const Message& pose) {
  pose.expect_fields({"position", "orientation", "translation", "rotation"}, Unknown::refuse);
  const auto either = [&](const char* name, const char* other) {
    if (!pose[name].empty() && !pose[other].empty()) {
      pose.refuse(fmt::format("give {} or {}, not both", name, other));
    }
    return pose[pose[name].empty() ? other : name];
  };
  Transform result;
  if (const Message turn = either("orientation", "rotation"); !turn.empty()) {
    const Quaternion q = ros::read_quaternion(turn, largest_length);
    result = turn_of(q[0], q[1], q[2], q[3]);
  }
  if (const Message shift = either("position", "translation"); !shift.empty()) {
    result.translation = ros::read_vector(shift, largest_length);
  }
  return result;
}

std::optional<RosVersion> version_with_default(const Message& pose) {
  if (read_pose(pose).translation != Vector3{}) return std::nullopt;
  const Message turn = pose[pose["orientation"].empty() ? "rotation" : "orientation"];
  const Quaternion q = turn.empty() ? Quaternion{} : ros::read_quaternion(turn, largest_length);
  if (q == Quaternion{0, 0, 0, 0}) return RosVersion::ros_1;
  if (q == Quaternion{0, 0, 0, 1}) return RosVersion::ros_2;
  return std::nullopt;
}

std::optional<RosVersion> version_of_header(const Message& stamped) {
  const Message stamp = stamped["header"]["stamp"];
  if (stamp.empty()) return std::nullopt;
  return stamp.is_table() && !stamp["sec"].empty() ? RosVersion::ros_2 : RosVersion::ros_1;
}

bool is_identity(const Transform& pose) {
  const auto [x, y, z] = pose.translation;
  const double trace = pose.rotation[0] + pose.rotation[4] + pose.rotation[8];
  return trace > 3 - 1e-12 && std::hypot(x, y, z) < 1e-9;
}

Shape read_solid_primitive(const Message& message) {
  message.expect_fields({"type", "dimensions", "polygon"}, Unknown::refuse);
  message["polygon"].expect_fields({"points"});
  const std::string type = text::lower_case(message["type"].text());
  const Message dimensions = message["dimensions"];
  // As in MoveIt, numbers past those that the shape needs are ignored.
  const auto sizes = [&](std::size_t count) {
    std::vector<double> values = dimensions.numbers();
    if (values.size() < count) {
      dimensions.refuse(fmt::format("expected {} numbers, not {}", count, values.size()));
    }
    if (std::any_of(values.begin() + count, values.end(), [](double x) { return x != 0; })) {
      dimensions.warn(fmt::format("only the first {} are used for this shape", count));
    }
    return values;
  };
  if (type == "box" || type == "1") {
    const std::vector<double> size = sizes(3);
    return models::primitive(ShapeType::box, {size[0], size[1], size[2]}, dimensions.where());
  }
  if (type == "sphere" || type == "2") {
    return models::primitive(ShapeType::sphere, {sizes(1)[0]}, dimensions.where());
  }
  if (type == "cylinder" || type == "3") {
    const std::vector<double> height_and_radius = sizes(2);
    return models::primitive(ShapeType::cylinder, {height_and_radius[1], height_and_radius[0]},
                             dimensions.where());
  }
  const std::string name = type == "4" ? "cone" : type == "5" ? "prism" : type;
  message["type"].refuse(
      fmt::format("'{}' is not supported; use a box, sphere, cylinder or mesh", name));
}

Shape read_mesh_message(const Message& mesh, models::ModelFiles& files) {
  mesh.expect_fields({"resource", "dimensions", "vertices", "triangles"}, Unknown::refuse);
  const Vector3 scale = mesh["dimensions"].empty()
                            ? Vector3{1, 1, 1}
                            : ros::read_vector(mesh["dimensions"], largest_length);
  if (!mesh["resource"].empty()) {
    return files.mesh(files.locate(mesh["resource"].text(), mesh.path(), mesh.where()), scale,
                      mesh.where());
  }
  if (scale != Vector3{1, 1, 1})
    mesh["dimensions"].warn("it scales only a resource, and is ignored");
  return files.mesh(read_triangles(mesh), mesh.where());
}

}  // namespace vernier::scene
