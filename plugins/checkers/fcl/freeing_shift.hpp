// The shortest translation that frees a solid from another, which it touches or has slightly
// entered. Its direction tells which side of a thin obstacle the solid is on.
#pragma once

#include <optional>

#include "common/solids/proximity.hpp"

namespace vernier::collision {

/// The deepest contact that is excused, in metres.
inline constexpr double deepest_rest = 1e-3;
/// The clearance that a shift must leave, in metres, so that motions from there can be proved.
inline constexpr double rest_gap = 2 * contact_tolerance;

/// The first solid, moved by a vector in the frame of the second.
inline Placement shifted(const Placement& solids, const Vector3& shift) {
  return {solids.a, solids.b, Transform::shift(shift) * solids.a_in_b};
}

bool is_freed_by(const Placement& solids, const Vector3& shift);

/// The length of a shift along a unit vector that only just frees the first solid. Nothing if the
/// shift of length `longest` does not free it.
std::optional<double> freeing_length(const Placement& solids, const Vector3& direction,
                                     double longest);

/// The unit normal of the contact that a freeing shift has opened. It points away from the second
/// solid.
Vector3 contact_normal(const Placement& solids, const Vector3& shift);

/// Zero if the solids are `rest_gap` apart already, and nothing if the contact is deeper than
/// `deepest_rest`. `world_in_b` gives the world's axes, to which most faces are square.
std::optional<Vector3> shortest_freeing_shift(const Placement& solids, const Transform& world_in_b);

}  // namespace vernier::collision
