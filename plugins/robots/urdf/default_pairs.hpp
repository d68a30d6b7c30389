// Which links may touch, when no SRDF says.
#pragma once

#include "robots/urdf/srdf.hpp"

namespace vernier::models {

/// The links on either side of each joint, looking past links that have no shape.
NamePairs adjacent_pairs(const Urdf& urdf);

/// The other links that touch at the held values and in most random states, as the parts of a wrist
/// may. A pair that touches at the held values alone is a true collision.
NamePairs pairs_that_mostly_touch(const Urdf& urdf, const NamePairs& adjacent);

}  // namespace vernier::models
