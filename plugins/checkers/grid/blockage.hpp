// Tells a user why a point is blocked, and where the nearest free one is.
#pragma once

#include <string>

#include "checkers/grid/footprint.hpp"
#include "lib/inflation/inflated_grid.hpp"

namespace vernier::grid_checker {

using namespace inflation;

/// Words to follow "the start".
std::string describe_blockage(const InflatedGrid& grid, Point point, Context context);
/// Does the same for a vehicle's x, y and yaw.
std::string describe_blockage(const InflatedGrid& grid, const Footprint& footprint, StateView state,
                              Context context);

}  // namespace vernier::grid_checker
