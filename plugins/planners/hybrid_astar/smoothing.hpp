// Smoothing replaces runs of a route's moves with single curves, so that it does not weave.
#pragma once

#include "planners/hybrid_astar/floor.hpp"

namespace vernier::hybrid_astar {

/// The result is free, and has had the touches of polish.hpp too.
std::vector<Segment> smoothed(const Pose& start, std::vector<Segment> route, Floor& floor);

}  // namespace vernier::hybrid_astar
