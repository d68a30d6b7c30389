// What a map's user should be told: which cells are in the way, and how far the body may overlap
// them. Both are found by showing the config's own checker another map.
#pragma once

#include <string>

#include "grid_world/grid_world.hpp"

namespace vernier::host {

/// Words to add to the message of a query whose ends are free but apart, on a map with causes. They
/// may be empty.
std::string what_is_in_the_way(const GridWorld& world, const Endpoints& ends, CallContext& call);

/// The greatest depth by which the robot's disc may overlap a blocked cell on a path that is
/// passed.
double greatest_overlap(const GridWorld& world);

}  // namespace vernier::host
