// Spreads out the kinks of a trail, at which a tool would have to slow down.
//
// An elastic band is pulled tight round an obstacle or along a joint's limit, and bends sharply
// there. Ironing treats the trail as a stiff beam instead. It moves one state at a time along the
// arm's self-motions, to lower the integral of the joints' squared accelerations.
#pragma once

#include "lib/tracking/follower.hpp"

namespace vernier::tracking {

/// The trail must be free, and stays so. Its two ends do not move.
Trail ironed(const Follower& follower, Trail trail);

}  // namespace vernier::tracking
