// The shortest translation that frees a solid from another, which it touches or has slightly
// entered. Its direction tells which side of a thin obstacle the solid is on.
#pragma once

#include <optional>

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// A resting contact may be this deep at most, in metres.
inline constexpr double deepest_rest = 1e-3;
/// A shift must leave this clearance, in metres, so that motions from there can be proved.
inline constexpr double rest_gap = 2 * contact_tolerance;

/// Returns the first solid, moved by a vector in the frame of the second.
inline Placement shifted(const Placement& solids, const Vector3& shift) {
  return {solids.a, solids.b, Transform::shift(shift) * solids.a_in_b};
}

bool is_freed_by(const Placement& solids, const Vector3& shift);

/// Returns how far the first solid may move against a shift that frees it, before the opposite way
/// out becomes the shorter. It is not positive if that is so already. It is at most a quarter of
/// `deepest_rest`, which is all that is looked at.
double room_before_far_side(const Placement& solids, const Vector3& shift);

/// Returns the shortest shift of the first solid that leaves `rest_gap` between the two. It is zero
/// if they have that gap already, and nullopt if the contact is deeper than `deepest_rest`.
/// `world_in_b` gives the world's axes, to which most faces are square.
std::optional<Vector3> shortest_freeing_shift(const Placement& solids, const Transform& world_in_b);

}  // namespace vernier::collision
