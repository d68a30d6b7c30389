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

Vector3 nearest_in_box(const PoseRegion& region, const Vector3& point) {
  if (region.half_box == Vector3{}) return region.centre.translation;
  Vector3 local = region.centre.inverse() * point;
  for (std::size_t i = 0; i < 3; ++i) {
    local[i] = std::clamp(local[i], -region.half_box[i], region.half_box[i]);
  }
  return region.centre * local;
}

Vector3 at_most(const Vector3& vector, double length) {
  return norm(vector) <= length ? vector : length / norm(vector) * vector;
}

}  // namespace

bool Deviation::is_within(const Deviation& limit) const {
  constexpr double rounding = 1e-10;
  return distance <= limit.distance + rounding && tilt <= limit.tilt + rounding &&
         spin <= limit.spin + rounding;
}

Deviation Deviation::scaled(double share) const {
  const auto scale = [&](double part) { return part == unbounded ? part : share * part; };
  return {scale(distance), scale(tilt), scale(spin)};
}

Deviation PoseRegion::deviation(const Transform& pose) const {
  Deviation found{0, 0, 0};
  if (bounds_position()) found.distance = norm(pose * point - nearest_in_box(*this, pose * point));
  if (bounds_orientation()) {
    const auto [tilt, spin] = turn_from(*this, pose, tolerance.spin != unbounded);
    found.tilt = norm(tilt);
    found.spin = std::abs(spin);
  }
  return found;
}

Transform PoseRegion::nearest(const Transform& pose, const Deviation& allowed) const {
  Transform turned = pose;
  if (bounds_orientation()) {
    const auto [tilt, spin] = turn_from(*this, pose, true);
    turned = orientation * rotation_by(at_most(tilt, allowed.tilt)) *
             rotation_by(std::clamp(spin, -allowed.spin, allowed.spin) * axis);
  }
  Vector3 position = pose * point;
  if (bounds_position()) {
    const Vector3 inside = nearest_in_box(*this, position);
    position = inside + at_most(position - inside, allowed.distance);
  }
  return with_translation(turned, position - turned.rotate(point));
}

void PoseRegion::place(const Transform& frame) {
  centre = frame * centre;
  orientation = with_translation(frame, {}) * orientation;
}

bool PoseRegion::absorb(const PoseRegion& other) {
  if ((bounds_position() && other.bounds_position()) ||
      (bounds_orientation() && other.bounds_orientation())) {
    return false;
  }
  const PoseRegion& placed = bounds_position() ? *this : other;
  const PoseRegion& turned = bounds_orientation() ? *this : other;
  *this = PoseRegion{link,
                     placed.point,
                     placed.centre,
                     placed.half_box,
                     turned.orientation,
                     turned.axis,
                     {placed.tolerance.distance, turned.tolerance.tilt, turned.tolerance.spin}};
  return true;
}

}  // namespace vernier::host
