// Between queries and paths, which are in world coordinates, and searches, which are in cells.
#pragma once

#include <span>
#include <vernier/grid.hpp>
#include <vernier/planner.hpp>

namespace vernier::grid_route {

struct Ends {
  Cell start;
  Cell goal;
};

/// Returns the free cells that hold the start and the goal. Throws `invalid_start` or
/// `invalid_goal`.
Ends end_cells(const Grid& grid, const Query& query);

/// Returns the path from the exact start through the centres of the cells at which the route turns.
/// It goes on to the exact goal if the route ends in the goal's cell; within one cell, it goes
/// there directly. The first and the last centre are left out wherever that costs no more.
Path to_path(const Grid& grid, const Query& query, Ends ends, std::span<const Cell> route);

}  // namespace vernier::grid_route
