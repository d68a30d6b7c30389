// Proximity queries on two solids: contact, clearance, containment and time to contact.
#pragma once

#include <functional>

#include "lib/collision/solid.hpp"

namespace vernier::collision {

/// Surfaces that are nearer than this, in metres, cannot be told from ones that touch.
inline constexpr double contact_tolerance = 1e-5;

/// A placement holds two solids, and the pose of the first in the frame of the second.
struct Placement {
  const Solid& a;
  const Solid& b;
  Transform a_in_b;
};

/// Decides whether two triangles or primitives collide, given that they are within the contact
/// tolerance of the padding.
using NarrowPhaseTest = std::function<bool(const Convex& a, const Convex& b)>;

/// Returns whether two solids come within `padding` of each other. A mesh counts as its surface
/// only, and a primitive as its volume. Without `narrow_phase`, their GJK separation decides.
bool surfaces_within(const Placement& solids, double padding,
                     const NarrowPhaseTest& narrow_phase = {});

/// Returns whether a mesh or a primitive, with all that it encloses, comes within `padding` of a
/// point set, which is the second solid.
bool touches_members(const Placement& solids, double padding);

/// The width is a lower bound, within a few percent, on the distance between the solids minus
/// `padding`. It is capped at `enough`, which lets the search stop early, and the normal is then
/// zero.
Separation least_separation(const Placement& solids, double padding, double enough);
inline double clearance(const Placement& solids, double padding, double enough) {
  return least_separation(solids, padding, enough).width;
}

/// Returns whether a connected component of the first solid lies inside the second, a closed mesh.
/// Their surfaces must not touch.
bool is_inside(const Placement& solids);
/// Returns whether is_inside() holds in either order.
bool either_contains(const Placement& solids);

/// This is the motion of a solid, in the coordinates of a fixed frame that coincides with the
/// second solid's frame at this instant.
struct RigidMotion {
  /// These two are the twist at this instant: the linear velocity at the origin, and the angular
  /// velocity.
  Vector3 velocity{};
  Vector3 angular_velocity{};
  /// These upper bounds hold for every point of the solid, throughout the motion.
  double max_speed = 0;
  double max_acceleration = 0;
};

/// Returns the step of conservative advancement: a time, before and after this instant, for which
/// two solids stay more than `padding` + `tolerance` / 4 apart. It is at most `enough`, and is zero
/// if they are within `padding` + `tolerance` / 2 now. See "The time bound" in
/// docs/motion-proof.md.
double time_apart(const Placement& solids, const RigidMotion& a, const RigidMotion& b,
                  double padding, double tolerance, double enough);

}  // namespace vernier::collision
