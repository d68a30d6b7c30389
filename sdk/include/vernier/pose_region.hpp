// A set of poses for one link. Pose goals, cones and lines all come down to these regions.
#pragma once

#include <cstdint>
#include <limits>
#include <vernier/ik.hpp>
#include <vernier/rotation.hpp>

namespace vernier {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// How far a link is from a pose, or how far it may be.
struct Deviation {
  /// The distance in metres.
  double distance = unbounded;
  /// The whole turn in radians. In a region with an axis, it is the tilt of that axis.
  double angle = unbounded;
  /// The turn about that axis, in radians.
  double spin = unbounded;

  bool is_within(const Deviation& limit) const;
  /// Multiplies each bounded part.
  Deviation scaled(double share) const;
  /// Subtracts from each bounded part, which does not fall below 0.
  Deviation minus(const Deviation& other) const;
  /// Sets each bounded part to 0.
  Deviation exact() const { return scaled(0); }
};

/// The members are those of `vernier_pose_region` in abi/motion.h, which explains them.
struct PoseRegion {
  enum class Form : std::int64_t { ball, box, cylinder };

  std::size_t link = 0;
  Vector3 point{};
  Transform centre{};
  Vector3 half_core{};
  Form form = Form::ball;
  Transform orientation{};
  Vector3 axis{};
  Deviation tolerance{};

  bool bounds_position() const { return tolerance.distance != unbounded; }
  bool bounds_orientation() const { return tolerance.angle != unbounded; }
  bool has_axis() const { return axis != Vector3{}; }

  /// Measures a pose of the link. The parts that the region does not bound are 0.
  Deviation deviation(const Transform& pose) const;
  bool contains(const Transform& pose) const { return deviation(pose).is_within(tolerance); }
  /// Returns the pose nearest to `pose` that deviates by at most `allowed`.
  Transform nearest(const Transform& pose, const Deviation& allowed) const;
  /// Takes from another region of the same link the parts that this region leaves free. Returns
  /// false, and takes nothing, if both bound the same part.
  bool absorb(const PoseRegion& other);
  /// Makes an IK target for a pose in the region. The solver may miss the pose by `slack`.
  IkTarget target_at(const Transform& pose, const Deviation& slack) const;
};
namespace detail {

/// A rotation taken apart into a spin about an axis, followed by a tilt of that axis. This is also
/// known as twist and swing.
struct TiltAndSpin {
  Vector3 tilt;
  double spin = 0;
};

inline TiltAndSpin turn_from(const PoseRegion& region, const Transform& pose, bool needs_spin) {
  const Transform turn = region.orientation.inverse() * pose;
  if (!region.has_axis()) return {rotation_vector(turn)};
  const Vector3 tilt = turn_between(region.axis, turn.rotate(region.axis));
  if (!needs_spin) return {tilt};
  return {tilt, dot(region.axis, rotation_vector(rotation_by(-1.0 * tilt) * turn))};
}

inline Vector3 at_most(const Vector3& vector, double length) {
  return norm(vector) <= length ? vector : length / norm(vector) * vector;
}

/// Both points are in the frame of the region's centre. `margin` widens the core.
inline Vector3 nearest_within(const PoseRegion& region, Vector3 point, double margin) {
  if (region.form == PoseRegion::Form::ball) return at_most(point, margin);
  const Vector3 half = region.half_core + Vector3{margin, margin, margin};
  const Vector3 across = at_most({point[0], point[1], 0}, half[0]);
  for (std::size_t i = 0; i < 3; ++i) point[i] = std::clamp(point[i], -half[i], half[i]);
  return region.form == PoseRegion::Form::box ? point : Vector3{across[0], across[1], point[2]};
}

inline double distance_from_core(const PoseRegion& region, const Vector3& world_point) {
  if (region.form == PoseRegion::Form::ball) return norm(world_point - region.centre.translation);
  const Vector3 point = region.centre.inverse() * world_point;
  const auto [x, y, z] = point - nearest_within(region, point, 0);
  const double across =
      region.form == PoseRegion::Form::box ? std::max(std::abs(x), std::abs(y)) : std::hypot(x, y);
  return std::max(across, std::abs(z));
}

}  // namespace detail

inline bool Deviation::is_within(const Deviation& limit) const {
  constexpr double rounding = 1e-10;
  return distance <= limit.distance + rounding && angle <= limit.angle + rounding &&
         spin <= limit.spin + rounding;
}

inline Deviation Deviation::scaled(double share) const {
  const auto scale = [&](double part) { return part == unbounded ? part : share * part; };
  return {scale(distance), scale(angle), scale(spin)};
}

inline Deviation Deviation::minus(const Deviation& other) const {
  const auto less = [](double part, double taken) {
    return part == unbounded ? part : std::max(0.0, part - taken);
  };
  return {less(distance, other.distance), less(angle, other.angle), less(spin, other.spin)};
}

inline Deviation PoseRegion::deviation(const Transform& pose) const {
  Deviation found{0, 0, 0};
  if (bounds_position()) found.distance = detail::distance_from_core(*this, pose * point);
  if (bounds_orientation()) {
    const auto [tilt, spin] = detail::turn_from(*this, pose, tolerance.spin != unbounded);
    found.angle = norm(tilt);
    found.spin = std::abs(spin);
  }
  return found;
}

inline Transform PoseRegion::nearest(const Transform& pose, const Deviation& allowed) const {
  Transform turned = pose;
  if (bounds_orientation()) {
    const auto [tilt, spin] = detail::turn_from(*this, pose, true);
    turned = orientation * rotation_by(detail::at_most(tilt, allowed.angle)) *
             rotation_by(std::clamp(spin, -allowed.spin, allowed.spin) * axis);
  }
  Vector3 position = pose * point;
  if (bounds_position())
    position =
        centre * detail::nearest_within(*this, centre.inverse() * position, allowed.distance);
  return with_translation(turned, position - turned.rotate(point));
}

inline bool PoseRegion::absorb(const PoseRegion& other) {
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

inline IkTarget PoseRegion::target_at(const Transform& pose, const Deviation& slack) const {
  // A target's spin is either free or fixed. A spin that is almost free is best left free, and the
  // caller then drops the few solutions that miss the region.
  constexpr double almost_free = 1;
  const bool spins = slack.spin >= almost_free;
  return {link,
          pose,
          point,
          slack.distance,
          spins ? slack.angle : std::min(slack.angle, slack.spin),
          spins ? axis : Vector3{}};
}

}  // namespace vernier
