// Recognises a costmap that was mistaken for a map of probabilities.
#pragma once

#include <vernier/cost_grid.hpp>

namespace vernier {

/// Returns true if `grid_from_occupancy` seems to have been given a published costmap. That
/// function leaves cells of 99 free, and marks them with the cause `inflation`. In a costmap, such
/// cells line nearly every obstacle. In a map of probabilities, few neighbours of an obstacle are
/// exactly 99.
inline bool looks_like_published_costmap(const CostGrid& grid) {
  const GridView map = grid.view();
  std::size_t open_sides = 0;
  std::size_t lined_sides = 0;
  const auto count_side = [&](Cell inner, Cell outer) {
    const bool is_inner_free = map.cost(inner) < blocked;
    if (is_inner_free == (map.cost(outer) < blocked)) return;
    if (is_inner_free) std::swap(inner, outer);
    if (grid.cause_at(inner) != BlockCause::obstacle) return;
    const BlockCause beside = grid.cause_at(outer);
    if (beside != BlockCause::unknown) ++open_sides;
    if (beside == BlockCause::inflation) ++lined_sides;
  };
  for (int y = 0; y < map.frame.height; ++y) {
    for (int x = 0; x < map.frame.width; ++x) {
      if (x > 0) count_side({x - 1, y}, {x, y});
      if (y > 0) count_side({x, y - 1}, {x, y});
    }
  }
  // The smallest obstacle has four sides.
  return lined_sides >= 4 && 4 * lined_sides >= open_sides;
}

}  // namespace vernier
