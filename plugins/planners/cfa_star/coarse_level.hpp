// A CoarseLevel finds a block path and its corridor. Each of the two modes has its own.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/search/grid_route/route.hpp"
#include "lib/search/window_search.hpp"

namespace vernier::cfa_star {

/// A Step is one block of a block path.
struct Step {
  /// This free cell of the block can serve as a local goal.
  Cell cell;
  /// The corridor reaches this many cells beyond the block.
  int margin = 0;
  /// This is the coarse cost from the start, in search::Octile's lengths. Paper mode leaves it 0.
  double cost = 0;
  /// Passing a block of high contrast may cost far more than `cost` says.
  bool high_contrast = false;
};
using BlockPath = std::vector<Step>;

/// A Crossing is a block path from a window around the start to a window around the goal.
struct Crossing {
  BlockPath block_path;
  /// Estimates the optimum from the start to the goal, and is exact within the windows.
  double cost = 0;
  /// A straight path passes this many blocks within the windows.
  int blocks_in_windows = 0;
};

class CoarseLevel {
 public:
  virtual ~CoarseLevel() = default;

  /// Applies the grid's changes, and searches the blocks. Returns nullopt if there is no path.
  virtual std::optional<BlockPath> block_path(grid_route::Ends ends, Context context) = 0;
  /// Returns the cheapest crossing, on the map as the last `block_path` saw it. Returns nullopt if
  /// this level has no costs to estimate with.
  virtual std::optional<Crossing> crossing(const search::Window& /*from*/,
                                           const search::Window& /*to*/, Cell /*goal*/,
                                           Context /*context*/) {
    return std::nullopt;
  }
  /// Tells whether a box of cells is known to have no detail that the coarse costs could miss.
  virtual bool is_smooth_in(Box /*cells*/) { return false; }
  /// Returns the corridor: boxes of cells that the fine search may enter. They may overlap.
  virtual std::vector<Box> augment(std::span<const Step> block_path) const = 0;
};

}  // namespace vernier::cfa_star
