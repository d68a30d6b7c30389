#include "query/moveit_constraints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "io/words.hpp"

namespace vernier::host {
namespace {

/// In metres or radians. Messages often leave a tolerance at 0, which no solver can meet.
constexpr double least_tolerance = 1e-6;

/// As in ROS 2, a `w` that is left out is 1.
Quaternion read_quaternion(const YamlNode& node, RosFields& fields) {
  Quaternion quaternion{};
  fields.read_coordinates(node, quaternion);
  if (node.kind == YamlNode::Kind::list || node["w"].kind != YamlNode::Kind::null)
    return quaternion;
  if (quaternion != Quaternion{})
    fields.warn(node, "a `w` that is left out is 1, as in ROS 2; in ROS 1 it is 0");
  quaternion[3] = 1;
  return quaternion;
}

Transform read_rotation(const YamlNode& node, RosFields& fields) {
  const Quaternion quaternion = read_quaternion(node, fields);
  if (quaternion == Quaternion{}) return {};
  const auto [x, y, z, w] = quaternion;
  if (std::abs(x * x + y * y + z * z + w * w - 1) > 2e-3) {
    fields.warn(node, "this quaternion is not of unit length, and is scaled to it");
  }
  return rotation_of(quaternion);
}

/// The tolerance is the primitive's least half width, and the core is the rest of it.
void fit_primitive(const YamlNode& primitive, RosFields& fields, PoseRegion& region) {
  fields.expect_fields(primitive, {"type", "dimensions", "polygon"});
  std::vector<double> size;
  for (const YamlNode& item : fields.items(primitive["dimensions"])) {
    size.push_back(fields.number(item));
    if (size.back() < 0) fields.refuse(item, "a dimension cannot be negative");
  }
  const std::string type = lower_case(fields.child(primitive, "type").text);
  double radius = 0;
  if ((type == "1" || type == "box") && size.size() >= 3) {
    radius = std::min({size[0], size[1], size[2]}) / 2;
    region.form = PoseRegion::Form::box;
    region.half_core = {size[0] / 2 - radius, size[1] / 2 - radius, size[2] / 2 - radius};
  } else if ((type == "2" || type == "sphere") && !size.empty()) {
    radius = size[0];
  } else if ((type == "3" || type == "cylinder") && size.size() >= 2) {
    radius = std::min(size[0] / 2, size[1]);
    region.form = PoseRegion::Form::cylinder;
    region.half_core = {size[1] - radius, size[1] - radius, size[0] / 2 - radius};
  } else {
    fields.refuse(
        primitive,
        "a constraint's region must be a box, a sphere or a cylinder, with its dimensions");
  }
  region.tolerance.distance = std::max(radius, least_tolerance);
}

NamedRegion read_position_constraint(const YamlNode& constraint, RosFields& fields) {
  fields.expect_fields(
      constraint, {"header", "link_name", "target_point_offset", "constraint_region", "weight"});
  NamedRegion named{
      fields.child(constraint, "link_name").text, fields.frame_of(constraint["header"]), {}};
  fields.read_coordinates(constraint["target_point_offset"], named.region.point);

  const YamlNode& volume = fields.child(constraint, "constraint_region");
  fields.expect_fields(volume, {"primitives", "primitive_poses", "meshes", "mesh_poses"});
  const std::vector<YamlNode>& primitives = fields.items(volume["primitives"]);
  const std::vector<YamlNode>& poses = fields.items(volume["primitive_poses"]);
  if (primitives.empty() || poses.empty()) {
    fields.refuse(volume,
                  "a constraint's region needs a primitive and its pose; meshes are not supported");
  }
  if (primitives.size() > 1 || has_items(volume["meshes"])) {
    fields.warn(volume,
                "only the first primitive of a constraint's region is used; give the others as "
                "further goals");
  }
  fit_primitive(primitives.front(), fields, named.region);
  fields.expect_fields(poses.front(), {"position", "orientation"});
  named.region.centre = read_rotation(poses.front()["orientation"], fields);
  fields.read_coordinates(poses.front()["position"], named.region.centre.translation);
  return named;
}

// MoveIt bounds each of three Euler angles, or each part of a rotation vector. The axis with the
// widest bound becomes the region's. The other two bound its tilt, by a little less than they say,
// since a tilt and a spin do not add up to exactly those numbers.
void fit_tolerances(const Vector3& most, bool are_euler_angles, PoseRegion& region) {
  constexpr double pi = std::numbers::pi;
  std::size_t widest = 2;
  for (const std::size_t i : {0, 1}) {
    if (most[i] > most[widest]) widest = i;
  }
  double tilt = std::min(most[(widest + 1) % 3], most[(widest + 2) % 3]);
  double spin = most[widest];
  if (tilt >= pi) return;
  if (!are_euler_angles) {
    const double whole = std::min(pi, tilt + spin);
    tilt *= std::sin(whole / 2) / (whole / 2);
  } else {
    if (widest == 1 && spin < pi / 2)
      tilt = std::asin(std::sin(std::min(tilt, pi / 2)) * std::cos(spin));
    // A tilt adds up to this much to the Euler angle about the axis.
    const double crosstalk = tilt < 1.5 ? 2 * std::atan(std::pow(std::tan(tilt / 2), 2)) : pi;
    if (spin < pi) spin = std::max(spin - (widest == 1 ? 2 : 1) * crosstalk, 0.0);
  }
  region.axis[widest] = 1;
  region.tolerance.angle = std::max(tilt, least_tolerance);
  region.tolerance.spin = spin >= pi ? unbounded : std::max(spin, least_tolerance);
}

NamedRegion read_orientation_constraint(const YamlNode& constraint, bool is_for_path,
                                        RosFields& fields) {
  fields.expect_fields(constraint, {"header", "orientation", "link_name",
                                    "absolute_x_axis_tolerance", "absolute_y_axis_tolerance",
                                    "absolute_z_axis_tolerance", "parameterization", "weight"});
  NamedRegion named{
      fields.child(constraint, "link_name").text, fields.frame_of(constraint["header"]), {}};
  const YamlNode& orientation = fields.child(constraint, "orientation");
  if (read_quaternion(orientation, fields) == Quaternion{})
    fields.refuse(orientation, "the quaternion is zero; no turn is x y z w = 0 0 0 1");
  named.region.orientation = read_rotation(orientation, fields);

  Vector3 most{};
  for (std::size_t i = 0; i < 3; ++i) {
    const YamlNode& given = constraint[std::string("absolute_") + "xyz"[i] + "_axis_tolerance"];
    most[i] = std::max(std::abs(fields.number_or_zero(given)), least_tolerance);
  }
  const bool are_euler_angles = fields.number_or_zero(constraint["parameterization"]) != 1;
  fit_tolerances(most, are_euler_angles, named.region);
  Vector3 sorted = most;
  std::ranges::sort(sorted);
  if (const double tilt = named.region.tolerance.angle; is_for_path && tilt < 0.9 * sorted[1]) {
    fields.warn(
        constraint,
        fmt::format("this constraint is kept as a round cone of {:.3g} rad about {}, which is "
                    "narrower than its tolerances allow",
                    tilt,
                    "xyz"[std::ranges::find(named.region.axis, 1) - named.region.axis.begin()]));
  }
  if (are_euler_angles && named.region.axis[1] == 1 && most[1] >= std::numbers::pi / 2) {
    fields.warn(constraint,
                "the link may spin about y as its tolerance says, though MoveIt's Euler "
                "angles break down at a quarter turn; `parameterization: 1` avoids that");
  }
  if (are_euler_angles) return named;

  // Euler angles are about the axes of the target, and a rotation vector is along those of the
  // header's frame. A region has its axis in the link's frame.
  const Vector3 in_header = named.region.axis;
  named.region.axis = named.region.orientation.rotate_back(in_header);
  if (named.region.has_axis() && sorted[0] < sorted[2] &&
      std::abs(dot(named.region.axis, in_header)) < 1 - 1e-6) {
    fields.warn(constraint,
                "these tolerances are about the axes of header.frame_id, as in MoveIt 2.12 and "
                "later; older releases take those of the target orientation");
  }
  return named;
}

}  // namespace

std::vector<NamedRegion> read_link_constraints(const YamlNode& constraints, bool is_for_path,
                                               RosFields& fields) {
  fields.expect_fields(constraints, {"name", "joint_constraints", "position_constraints",
                                     "orientation_constraints", "visibility_constraints"});
  if (const YamlNode& sights = constraints["visibility_constraints"]; has_items(sights)) {
    fields.refuse(sights, "visibility_constraints are not supported");
  }
  std::vector<NamedRegion> regions;
  for (const YamlNode& each : fields.items(constraints["position_constraints"])) {
    regions.push_back(read_position_constraint(each, fields));
  }
  for (const YamlNode& each : fields.items(constraints["orientation_constraints"])) {
    regions.push_back(read_orientation_constraint(each, is_for_path, fields));
  }
  return regions;
}

}  // namespace vernier::host
