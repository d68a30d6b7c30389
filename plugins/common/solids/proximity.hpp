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

/// For solids that do not meet: whether a piece of one lies inside the other.
bool nest(const Placement& solids);

/// A lower bound on how much farther than `padding` they are from meeting. It is at least a quarter
/// of `enough`, or else not far under half of the truth.
double clearance(const Placement& solids, double padding, double enough);

}  // namespace vernier::collision
