#include "queries/moveit/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lib/formats/ros/geometry.hpp"
#include "text/text.hpp"

namespace vernier::moveit {
namespace {

using ros::Message;

/// Messages often leave a tolerance at 0, which no solver can meet. This is in metres or radians.
constexpr double least_tolerance = 1e-6;

Transform read_rotation(const Message& orientation) {
  const Quaternion quaternion = ros::read_quaternion(orientation);
  if (quaternion == Quaternion{}) return {};
  const auto [x, y, z, w] = quaternion;
  if (std::abs(x * x + y * y + z * z + w * w - 1) > 2e-3) {
    orientation.warn("this quaternion is not of unit length, and is scaled to it");
  }
  return rotation_of(quaternion);
}

/// The tolerance is the primitive's least half width, and the core is the rest of it.
void fit_primitive(const Message& primitive, PoseRegion& region) {
  primitive.expect_fields({"type", "dimensions", "polygon"});
  std::vector<double> size;
  for (const Message& item : primitive["dimensions"].items()) {
    size.push_back(item.number());
    if (size.back() < 0) item.refuse("a dimension cannot be negative");
  }
  const std::string type = text::lower_case(primitive.required("type").text());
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
    primitive.refuse(
        "a constraint's region must be a box, a sphere or a cylinder, with its dimensions");
  }
  region.tolerance.distance = std::max(radius, least_tolerance);
}

NamedRegion read_position_constraint(const Message& constraint) {
  constraint.expect_fields(
      {"header", "link_name", "target_point_offset", "constraint_region", "weight"});
  NamedRegion named{constraint.required("link_name").text(), ros::read_frame(constraint)};
  named.region.point = ros::read_vector(constraint["target_point_offset"]);

  const Message volume = constraint.required("constraint_region");
  volume.expect_fields({"primitives", "primitive_poses", "meshes", "mesh_poses"});
  const std::vector<Message> primitives = volume["primitives"].items();
  const std::vector<Message> poses = volume["primitive_poses"].items();
  if (primitives.empty() || poses.empty()) {
    volume.refuse("a constraint's region needs a primitive and its pose; meshes are not supported");
  }
  if (primitives.size() > 1 || volume["meshes"].has_items()) {
    volume.warn(
        "only the first primitive of a constraint's region is used; give the others as "
        "further goals");
  }
  fit_primitive(primitives.front(), named.region);
  poses.front().expect_fields({"position", "orientation"});
  named.region.centre = read_rotation(poses.front()["orientation"]);
  named.region.centre.translation = ros::read_vector(poses.front()["position"]);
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

NamedRegion read_orientation_constraint(const Message& constraint, bool is_for_path) {
  constraint.expect_fields({"header", "orientation", "link_name", "absolute_x_axis_tolerance",
                            "absolute_y_axis_tolerance", "absolute_z_axis_tolerance",
                            "parameterization", "weight"});
  NamedRegion named{constraint.required("link_name").text(), ros::read_frame(constraint)};
  const Message orientation = constraint.required("orientation");
  if (ros::read_quaternion(orientation) == Quaternion{})
    orientation.refuse("the quaternion is zero; no turn is x y z w = 0 0 0 1");
  named.region.orientation = read_rotation(orientation);

  Vector3 most{};
  for (std::size_t i = 0; i < 3; ++i) {
    const Message given = constraint[std::string("absolute_") + "xyz"[i] + "_axis_tolerance"];
    most[i] = std::max(std::abs(given.number_or_zero()), least_tolerance);
  }
  const bool are_euler_angles = constraint["parameterization"].number_or_zero() != 1;
  fit_tolerances(most, are_euler_angles, named.region);
  Vector3 sorted = most;
  std::ranges::sort(sorted);
  if (const double tilt = named.region.tolerance.angle; is_for_path && tilt < 0.9 * sorted[1]) {
    constraint.warn(fmt::format(
        "this constraint is kept as a round cone of {:.3g} rad about {}, which is "
        "narrower than its tolerances allow",
        tilt, "xyz"[std::ranges::find(named.region.axis, 1) - named.region.axis.begin()]));
  }
  if (are_euler_angles && named.region.axis[1] == 1 && most[1] >= std::numbers::pi / 2) {
    constraint.warn(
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
    constraint.warn(
        "these tolerances are about the axes of header.frame_id, as in MoveIt 2.12 and "
        "later; older releases take those of the target orientation");
  }
  return named;
}

}  // namespace

std::vector<NamedRegion> read_link_constraints(const Message& constraints, bool is_for_path) {
  constraints.expect_fields({"name", "joint_constraints", "position_constraints",
                             "orientation_constraints", "visibility_constraints"});
  if (const Message sights = constraints["visibility_constraints"]; sights.has_items()) {
    sights.refuse("visibility_constraints are not supported");
  }
  std::vector<NamedRegion> regions;
  for (const Message& each : constraints["position_constraints"].items()) {
    regions.push_back(read_position_constraint(each));
  }
  for (const Message& each : constraints["orientation_constraints"].items()) {
    regions.push_back(read_orientation_constraint(each, is_for_path));
  }
  return regions;
}

}  // namespace vernier::moveit
