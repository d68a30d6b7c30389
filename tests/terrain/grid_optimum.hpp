// The 8-connected optimum by a textbook Dijkstra, which shares no code with any planner.
#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <queue>
#include <utility>
#include <vector>
#include <vernier/grid.hpp>

namespace vernier::terrain {

/// The least cost between one cell's centre and every other's, by `Frame::index`. A move cuts no
/// blocked corner, and costs its length times the mean of its two cells.
inline std::vector<double> least_costs_from(const GridView& grid, Cell source) {
  const Frame& frame = grid.frame;
  std::vector<double> least(frame.cell_count(), std::numeric_limits<double>::infinity());
  using Entry = std::pair<double, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  least[frame.index(source)] = 0;
  open.emplace(0, frame.index(source));
  while (!open.empty()) {
    const auto [so_far, index] = open.top();
    open.pop();
    if (so_far > least[index]) continue;
    const Cell from{static_cast<int>(index % frame.width), static_cast<int>(index / frame.width)};
    for (int dy = -1; dy <= 1; ++dy) {
      for (int dx = -1; dx <= 1; ++dx) {
        const Cell to{from.x + dx, from.y + dy};
        if (!grid.is_free(to) || !grid.is_free({to.x, from.y}) || !grid.is_free({from.x, to.y})) {
          continue;
        }
        const double length = std::hypot(dx * frame.cell_width(), dy * frame.cell_height());
        const double cost = so_far + length * (double{grid.cost(from)} + grid.cost(to)) / 2;
        if (cost >= least[frame.index(to)]) continue;
        least[frame.index(to)] = cost;
        open.emplace(cost, frame.index(to));
      }
    }
  }
  return least;
}

}  // namespace vernier::terrain
