// Pushes a path away from obstacles, and moves as few waypoints as it can, as little as it can.
//
// Each sample that is too close asks, to first order, for some motion of the two waypoints beside
// it. The least motion that meets all these demands is found by Hildreth's method. The demands are
// slightly soft, so a robot between two walls settles in the middle. A motion that is too close far
// from its waypoints first gets a new waypoint there.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/clearance/requirement.hpp"

namespace vernier::clearance {

/// The path must be free, and stays so. If time runs out, this throws, and the path is the best so
/// far. The constraint may be null.
void push_clear(Path& path, const Gauge& gauge, const Requirement& requirement,
                const paths::Motions& motions, const PathConstraint* constraint, Context context);

}  // namespace vernier::clearance
