// The exact distance between two solids.
#pragma once

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// Returns the nearest points of two solids, in the frame of the second, if they are nearer than
/// `range`. A solid that lies inside the other has the distance 0.
std::optional<NearestPoints> nearest_points(const Placement& solids, double range);

}  // namespace vernier::collision
