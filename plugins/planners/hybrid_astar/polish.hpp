// Three last touches to a route, each of which keeps it free.
#pragma once

#include "planners/hybrid_astar/floor.hpp"

namespace vernier::hybrid_astar {

/// Moves long straight lines sideways onto cheaper cells, such as the middle of an aisle.
std::vector<Segment> centred(const Pose& start, std::span<const Segment> route, Floor& floor);

/// For a holonomic robot: keeps the positions, and turns no more than obstacles make it.
std::vector<Segment> steadied(const Pose& start, std::span<const Segment> route, Floor& floor);

/// For a robot that turns on the spot: drives round each corner on an arc where there is room, so
/// that it need not stop there.
std::vector<Segment> rounded(const Pose& start, std::vector<Segment> route, Floor& floor);

}  // namespace vernier::hybrid_astar
