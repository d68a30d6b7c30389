// What a robot knows of the map before it sets out.
#pragma once

#include <vector>
#include <vernier/grid.hpp>

namespace vernier::host {

/// One cost for each aligned square of `block` cells of the true map.
struct Prior {
  int block = 1;
  int columns = 1;
  std::vector<float> costs;

  float at(Cell cell) const {
    return costs[static_cast<std::size_t>(cell.y / block) * static_cast<std::size_t>(columns) +
                 static_cast<std::size_t>(cell.x / block)];
  }
};

/// No knowledge: one cost everywhere.
Prior blank_prior(const Frame& frame, float cost);

/// The mean of the free cells in each square. A square is blocked only when all of it is, so no
/// route is lost.
Prior coarsened_prior(const GridView& truth, int block);

/// Another map, sampled at the true map's cells. Where it does not reach, cells cost `unknown`.
Prior resampled_prior(const GridView& other, const Frame& frame, float unknown);

/// False for two maps that plainly do not show the same ground in the same coordinates.
bool may_share_coordinates(const Frame& a, const Frame& b);

}  // namespace vernier::host
