// What straight motions cost on a grid, whether or not that depends on their direction.
#pragma once

#include <vernier/directed_costs.hpp>
#include <vernier/segment.hpp>

namespace vernier::directed {

struct MotionCosts {
  GridView cells;
  /// No cell costs less.
  double min_cost;
  /// This is null if costs are the same in every direction.
  const DirectedCosts* directed;

  /// Writes the part of each cost that depends on direction.
  void extra(std::span<const GridMotion> motions, double* costs) const {
    if (directed != nullptr) return directed->extra_costs(motions, costs);
    std::fill_n(costs, motions.size(), 0);
  }
  /// Writes a lower bound on the cost of any path between the ends of each motion.
  void least(std::span<const GridMotion> motions, double* bounds) const {
    if (directed != nullptr) return directed->least_costs(motions, min_cost, bounds);
    for (const auto [from, to] : motions) *bounds++ = min_cost * cells.frame.length(from, to);
  }
  /// Returns the cost of the cells under a short motion. They are often all alike.
  double of_cells(const GridMotion& motion) const {
    const auto [from, to] = motion;
    const Box box{
        static_cast<int>(std::min(from.x, to.x)), static_cast<int>(std::min(from.y, to.y)),
        static_cast<int>(std::max(from.x, to.x)), static_cast<int>(std::max(from.y, to.y))};
    bool is_plain = cells.frame.contains(Cell{box.x1, box.y1});
    for (int y = box.y0; is_plain && y <= box.y1; ++y) {
      for (int x = box.x0; x <= box.x1; ++x)
        is_plain &= cells.costs[cells.frame.index({x, y})] == min_cost;
    }
    return is_plain ? min_cost * cells.frame.length(from, to) : segment_cost(cells, from, to).cost;
  }
  double whole(const GridMotion& motion) const {
    double cost = 0;
    extra({&motion, 1}, &cost);
    return cost < blocked ? cost + segment_cost(cells, motion.from, motion.to).cost : cost;
  }
};

}  // namespace vernier::directed
