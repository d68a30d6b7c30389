#include "pose/pose_region.hpp"

#include <algorithm>

namespace vernier::host {
namespace {

/// A rotation taken apart into a spin about an axis, followed by a tilt of that axis. This is also
/// known as twist and swing.
struct TiltAndSpin {
  Vector3 tilt;
  double spin = 0;
};

TiltAndSpin turn_from(const PoseRegion& region, const Transform& pose, bool needs_spin) {
  const Transform turn = region.orientation.inverse() * pose;
  if (!region.has_axis()) return {rotation_vector(turn)};
  const Vector3 tilt = turn_between(region.axis, turn.rotate(region.axis));
  if (!needs_spin) return {tilt};
  return {tilt, dot(region.axis, rotation_vector(rotation_by(-1.0 * tilt) * turn))};
}

Vector3 at_most(const Vector3& vector, double length) {
  return norm(vector) <= length ? vector : length / norm(vector) * vector;
}

/// Both points are in the frame of the region's centre. `margin` widens the core.
Vector3 nearest_within(const PoseRegion& region, Vector3 point, double margin) {
  if (region.form == PoseRegion::Form::ball) return at_most(point, margin);
  const Vector3 half = region.half_core + Vector3{margin, margin, margin};
  const Vector3 across = at_most({point[0], point[1], 0}, half[0]);
  for (std::size_t i = 0; i < 3; ++i) point[i] = std::clamp(point[i], -half[i], half[i]);
  return region.form == PoseRegion::Form::box ? point : Vector3{across[0], across[1], point[2]};
}

double distance_from_core(const PoseRegion& region, const Vector3& world_point) {
  if (region.form == PoseRegion::Form::ball) return norm(world_point - region.centre.translation);
  const Vector3 point = region.centre.inverse() * world_point;
  const auto [x, y, z] = point - nearest_within(region, point, 0);
  const double across =
      region.form == PoseRegion::Form::box ? std::max(std::abs(x), std::abs(y)) : std::hypot(x, y);
  return std::max(across, std::abs(z));
}

}  // namespace

bool Deviation::is_within(const Deviation& limit) const {
  constexpr double rounding = 1e-10;
  return distance <= limit.distance + rounding && angle <= limit.angle + rounding &&
         spin <= limit.spin + rounding;
}

Deviation Deviation::scaled(double share) const {
  const auto scale = [&](double part) { return part == unbounded ? part : share * part; };
  return {scale(distance), scale(angle), scale(spin)};
}

Deviation Deviation::minus(const Deviation& other) const {
  const auto less = [](double part, double taken) {
    return part == unbounded ? part : std::max(0.0, part - taken);
  };
  return {less(distance, other.distance), less(angle, other.angle), less(spin, other.spin)};
}

Deviation PoseRegion::deviation(const Transform& pose) const {
  Deviation found{0, 0, 0};
  if (bounds_position()) found.distance = distance_from_core(*this, pose * point);
  if (bounds_orientation()) {
    const auto [tilt, spin] = turn_from(*this, pose, tolerance.spin != unbounded);
    found.angle = norm(tilt);
    found.spin = std::abs(spin);
  }
  return found;
}

Transform PoseRegion::nearest(const Transform& pose, const Deviation& allowed) const {
  Transform turned = pose;
  if (bounds_orientation()) {
    const auto [tilt, spin] = turn_from(*this, pose, true);
    turned = orientation * rotation_by(at_most(tilt, allowed.angle)) *
             rotation_by(std::clamp(spin, -allowed.spin, allowed.spin) * axis);
  }
  Vector3 position = pose * point;
  if (bounds_position())
    position = centre * nearest_within(*this, centre.inverse() * position, allowed.distance);
  return with_translation(turned, position - turned.rotate(point));
}

void PoseRegion::place(const Transform& frame) {
  centre = frame * centre;
  orientation = with_translation(frame, {}) * orientation;
}

PoseRegion PoseRegion::orientations_for(std::size_t other_link, const Transform& relative) const {
  return {.link = other_link,
          .orientation = orientation * with_translation(relative, {}),
          .axis = relative.rotate_back(axis),
          .tolerance = {unbounded, tolerance.angle, tolerance.spin}};
}

bool PoseRegion::absorb(const PoseRegion& other) {
  if ((bounds_position() && other.bounds_position()) ||
      (bounds_orientation() && other.bounds_orientation())) {
    return false;
  }
  const PoseRegion& placed = bounds_position() ? *this : other;
  const PoseRegion& turned = bounds_orientation() ? *this : other;
  *this = PoseRegion{
      link,          placed.point,
      placed.centre, placed.half_core,
      placed.form,   turned.orientation,
      turned.axis,   {placed.tolerance.distance, turned.tolerance.angle, turned.tolerance.spin}};
  return true;
}

}  // namespace vernier::host
