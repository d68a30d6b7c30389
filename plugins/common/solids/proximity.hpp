// How near two solids are.
#pragma once

#include <functional>

#include "common/solids/solid.hpp"

namespace vernier::collision {

/// Surfaces that are nearer than this, in metres, cannot be told from ones that touch.
inline constexpr double contact_tolerance = 1e-5;

/// Two solids, and where the first is in the frame of the second.
struct Placement {
  const Solid& a;
  const Solid& b;
  Transform a_in_b;
};

/// Rules on two triangles or primitives that are within the contact tolerance.
using Referee = std::function<bool(const Convex& a, const Convex& b)>;

/// Whether the surfaces of meshes, or primitives, come within `padding` of each other.
bool meet(const Placement& solids, double padding, const Referee& referee = {});

/// A lower bound, good to a few percent, on how much more than `padding` lies between the solids.
/// It stops looking once that is `enough`.
double clearance(const Placement& solids, double padding, double enough);

/// For solids that do not meet: whether a piece of the first lies inside the second, a closed mesh.
bool is_inside(const Placement& solids);
/// The same either way round.
bool nest(const Placement& solids);

/// How a solid moves, in a frame that stands still and is now aligned with that of the second
/// solid.
struct Movement {
  /// Now: the velocity at the origin, and the angular velocity.
  Vector3 velocity{};
  Vector3 spin{};
  /// Bounds for every point of it, at any time.
  double top_speed = 0;
  double top_acceleration = 0;
};

/// A time for which, before and after now, two solids cannot come within `padding` of each other.
/// A quarter of `tolerance` is held back, so that they do not just graze, and the time is zero if
/// they are within half of it now. It is at least a quarter of `enough`, or else not far under half
/// of the best that can be shown.
double time_apart(const Placement& solids, const Movement& a, const Movement& b, double padding,
                  double tolerance, double enough);

}  // namespace vernier::collision
