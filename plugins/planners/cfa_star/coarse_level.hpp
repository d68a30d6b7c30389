// What the two modes differ in: the coarse map, and the corridor that a path through it gives.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/search/grid_route/route.hpp"
#include "lib/search/window_search.hpp"

namespace vernier::cfa_star {

/// One block of a block path.
struct Step {
  /// A free cell in it, which can serve as a local goal.
  Cell cell;
  /// How many cells the corridor reaches beyond it.
  int margin = 0;
  /// The coarse cost up to here, with lengths as search::Octile has them. Not set in paper mode.
  double cost = 0;
  /// Whether the block has high contrast, so that passing it may cost far more than `cost` says.
  bool high_contrast = false;
};
using BlockPath = std::vector<Step>;

/// A block path from the border of a window around the start to that of one around the goal.
struct Crossing {
  BlockPath block_path;
  /// An estimate of the optimum from the start to the goal, which is exact within the windows.
  double cost = 0;
  /// How many blocks a straight path passes within the windows.
  int blocks_in_windows = 0;
};

class CoarseLevel {
 public:
  virtual ~CoarseLevel() = default;

  /// Applies the grid's changes, then runs the coarse search. Nothing when there is no block path.
  virtual std::optional<BlockPath> block_path(grid_route::Ends ends, Context context) = 0;
  /// The cheapest crossing, on the map as the last `block_path` saw it. Nothing if this level has
  /// no costs to estimate with.
  virtual std::optional<Crossing> crossing(const search::Window& /*from*/,
                                           const search::Window& /*to*/, Cell /*goal*/,
                                           Context /*context*/) {
    return std::nullopt;
  }
  /// Whether a box of cells is known to have no detail that the coarse costs could miss.
  virtual bool is_smooth_in(Box /*cells*/) { return false; }
  /// The corridor: the boxes of cells that the fine search may enter. They may overlap.
  virtual std::vector<Box> augment(std::span<const Step> block_path) const = 0;
};

}  // namespace vernier::cfa_star
