// What the two modes differ in: the coarse map, and the corridor that a path through it gives.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/grid_route/route.hpp"

namespace vernier::cfa_star {

class CoarseLevel {
 public:
  virtual ~CoarseLevel() = default;

  /// Catches up with the grid and finds a block path: one free cell of each block along it.
  virtual std::optional<std::vector<Cell>> block_path(grid_route::Ends ends, Context context) = 0;
  /// The boxes of cells to which the fine search is held. They may overlap.
  virtual std::vector<Box> augment(std::span<const Cell> block_path) const = 0;
};

}  // namespace vernier::cfa_star
