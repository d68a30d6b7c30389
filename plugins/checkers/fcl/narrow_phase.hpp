// The exact test of one pair.
#pragma once

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// Returns whether two solids touch, or one contains the other. Their hierarchies find the
/// triangles that are close, and FCL tests those. FCL has no padding and no point sets, so those
/// are decided by distance instead.
bool collide(const Placement& solids, double padding);

}  // namespace vernier::collision
