// The exact distance between two solids.
#pragma once

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// Returns the distance between convex sets that hold the two solids, or `range` if that is less.
double hull_distance(const Placement& solids, double range);

/// Returns the nearest points of two solids, in the frame of the second, if they are nearer than
/// `range`. A solid that lies inside the other has the distance 0. `may_contain` can be false
/// if their hulls are apart.
std::optional<NearestPoints> nearest_points(const Placement& solids, double range,
                                            bool may_contain);

}  // namespace vernier::collision
