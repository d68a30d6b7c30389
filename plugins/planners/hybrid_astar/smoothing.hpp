// Smoothing replaces runs of a route's moves with single curves, so that it does not weave.
#pragma once

#include "planners/hybrid_astar/floor.hpp"

namespace vernier::hybrid_astar {

/// The result is free, and costs no more by Floor::cost.
std::vector<Segment> smoothed(const Pose& start, std::vector<Segment> route, Floor& floor);

}  // namespace vernier::hybrid_astar
