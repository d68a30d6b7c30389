#include "maps/scene/geometry_messages.hpp"

#include <fmt/core.h>

#include "lib/base/text/text.hpp"
#include "lib/formats/meshes/mesh_file.hpp"

namespace vernier::models {
namespace {

using ros::Message;
using ros::Unknown;

double coordinate(const Message& field) {
  const double value = field.number();
  if (std::abs(value) >= meshes::largest_length)
    field.refuse("expected a number of a sensible size");
  return value;
}

/// A list, or a table with one key for each letter.
std::vector<double> coordinates(const Message& point, std::string_view letters) {
  std::vector<double> values;
  if (point.is_table()) {
    point.expect_fields({"x", "y", "z", "w"}, Unknown::refuse);
    for (const char letter : letters) {
      const Message value = point[std::string(1, letter)];
      values.push_back(value.empty() ? 0 : coordinate(value));
    }
    return values;
  }
  for (const Message& item : point.items()) values.push_back(coordinate(item));
  if (values.size() != letters.size()) {
    point.refuse(fmt::format("expected {} numbers, not {}", letters.size(), values.size()));
  }
  return values;
}

Vector3 read_vector(const Message& vector) {
  const std::vector<double> values = coordinates(vector, "xyz");
  return {values[0], values[1], values[2]};
}

/// x y z w. As in ROS 2, a `w` that is left out is 1.
std::vector<double> read_quaternion(const Message& turn) {
  std::vector<double> values = coordinates(turn, "xyzw");
  if (!turn.is_table() || !turn["w"].empty()) return values;
  if (values != std::vector<double>(4, 0))
    turn.warn("a `w` that is left out is 1, as in ROS 2; in ROS 1 it is 0");
  values[3] = 1;
  return values;
}

Mesh read_triangles(const Message& message) {
  Mesh mesh;
  for (const Message& vertex : message["vertices"].items()) {
    for (const double x : read_vector(vertex)) mesh.vertices.push_back(x);
  }
  for (const Message& triangle : message["triangles"].items()) {
    if (triangle.is_table()) triangle.expect_fields({"vertex_indices"});
    const Message corners = triangle.is_table() ? triangle["vertex_indices"] : triangle;
    for (const double index : coordinates(corners, "abc")) {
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

std::string read_frame(const Message& stamped) {
  const Message header = stamped["header"];
  header.expect_fields({"seq", "stamp", "frame_id"}, Unknown::refuse_misspelling);
  if (header["stamp"].is_table())
    header["stamp"].expect_fields({"secs", "nsecs", "sec", "nanosec"});
  const std::string name = header["frame_id"].text();
  return name.starts_with('/') ? name.substr(1) : name;
}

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
    const std::vector<double> q = read_quaternion(turn);
    result = turn_of(q[0], q[1], q[2], q[3]);
  }
  if (const Message shift = either("position", "translation"); !shift.empty()) {
    result.translation = read_vector(shift);
  }
  return result;
}

std::optional<RosVersion> version_with_default(const Message& pose) {
  if (read_pose(pose).translation != Vector3{}) return std::nullopt;
  const Message turn = pose[pose["orientation"].empty() ? "rotation" : "orientation"];
  const std::vector<double> q = turn.empty() ? std::vector<double>(4, 0) : read_quaternion(turn);
  if (q == std::vector<double>{0, 0, 0, 0}) return RosVersion::ros_1;
  if (q == std::vector<double>{0, 0, 0, 1}) return RosVersion::ros_2;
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
  const std::string type = text::lower(message["type"].text());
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
    return primitive(ShapeType::box, {size[0], size[1], size[2]}, dimensions.where());
  }
  if (type == "sphere" || type == "2") {
    return primitive(ShapeType::sphere, {sizes(1)[0]}, dimensions.where());
  }
  if (type == "cylinder" || type == "3") {
    const std::vector<double> height_and_radius = sizes(2);
    return primitive(ShapeType::cylinder, {height_and_radius[1], height_and_radius[0]},
                     dimensions.where());
  }
  const std::string name = type == "4" ? "cone" : type == "5" ? "prism" : type;
  message["type"].refuse(
      fmt::format("'{}' is not supported; use a box, sphere, cylinder or mesh", name));
}

Shape read_mesh_message(const Message& mesh, ModelFiles& files) {
  mesh.expect_fields({"resource", "dimensions", "vertices", "triangles"}, Unknown::refuse);
  const Vector3 scale =
      mesh["dimensions"].empty() ? Vector3{1, 1, 1} : read_vector(mesh["dimensions"]);
  if (!mesh["resource"].empty()) {
    return files.mesh(files.locate(mesh["resource"].text(), mesh.path(), mesh.where()), scale,
                      mesh.where());
  }
  if (scale != Vector3{1, 1, 1})
    mesh["dimensions"].warn("it scales only a resource, and is ignored");
  return files.mesh(read_triangles(mesh), mesh.where());
}

}  // namespace vernier::models
