// Finds sets of cells on a grid.
#pragma once

#include <span>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::host {

/// Those whose centres lie in a box of the world: one box, or one a row when the map is turned.
std::vector<Box> cells_within(const Frame& frame, Point corner, Point opposite);

/// The same for a polygon, in boxes of one row that may overlap.
std::vector<Box> cells_within(const Frame& frame, const std::vector<Point>& polygon);

/// Boxes that hold exactly the cells whose cost is not as in `costs`. With `one_cost_each`, the new
/// cost is the same throughout each box.
std::vector<Box> differing_cells(const GridView& grid, std::span<const float> costs,
                                 bool one_cost_each);

}  // namespace vernier::host
