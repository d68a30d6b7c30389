// Turns a route that swerves at the last moment into a smooth trail.
#pragma once

#include "lib/tracking/posture_search.hpp"

namespace vernier::tracking {

/// Relaxes a route as an elastic band, and follows it. The trail is proved free. It ends early if
/// an edge of the route itself is blocked. With `keeps_end`, the last node is not moved.
Trail follow_smoothly(const Follower& follower, const Route& route, bool keeps_end);

}  // namespace vernier::tracking
