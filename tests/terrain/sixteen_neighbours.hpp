// Plain Dijkstra over the moves of a king and of a knight, priced by the map itself.
#pragma once

#include <numeric>
#include <queue>
#include <vernier/directed_costs.hpp>
#include <vernier/segment.hpp>

namespace vernier::terrain {

/// Returns infinity if there is no path.
inline double sixteen_neighbour_cost(const GridView& map, const DirectedCosts& directed, Cell start,
                                     Cell goal) {
  std::vector<Cell> steps;
  for (int i = 0; i < 25; ++i) {
    if (std::gcd(i % 5 - 2, i / 5 - 2) == 1) steps.push_back({i % 5 - 2, i / 5 - 2});
  }
  std::vector<double> costs(map.frame.cell_count(), blocked);
  using Entry = std::tuple<double, int, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(costs[map.frame.index(start)] = 0, start.x, start.y);
  while (!open.empty()) {
    const auto [cost, x, y] = open.top();
    open.pop();
    const Cell here{x, y};
    if (here == goal) return cost;
    if (cost > costs[map.frame.index(here)]) continue;
    for (const Cell step : steps) {
      const Cell next{x + step.x, y + step.y};
      if (!map.is_free(next) || costs[map.frame.index(next)] <= cost) continue;
      double total = cost + directed.extra_cost({centre(here), centre(next)});
      if (total < blocked) total += segment_cost(map, centre(here), centre(next)).cost;
      if (total < costs[map.frame.index(next)])
        open.emplace(costs[map.frame.index(next)] = total, next.x, next.y);
    }
  }
  return blocked;
}

}  // namespace vernier::terrain
