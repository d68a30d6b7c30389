// Exact 8-connected costs in a square window around one end of a query.
//
// Coarse cells misjudge the cost of leaving expensive ground. Every path must cross the border of a
// window around each end, so the exact costs to the two borders, plus a coarse cost between them,
// estimate the optimum without that error.
#pragma once

#include <array>
#include <limits>
#include <vector>
#include <vernier/context.hpp>

#include "lib/search/cell_moves.hpp"
#include "lib/search/queues.hpp"

namespace vernier::search {

/// These radii are in cells, and in the order to try them.
inline constexpr std::array window_radii{16, 64};

/// Returns false for ends so close that the windows would save little over a search of the whole
/// way.
inline bool windows_fit_between(Cell start, Cell goal, int radius) {
  return std::max(std::abs(start.x - goal.x), std::abs(start.y - goal.y)) >= 4 * radius;
}

struct Exit {
  Cell cell;
  /// This is the cost from the window's centre, with lengths as Octile measures them.
  double cost;
};

struct Window {
  int radius;
  /// The box is clipped to the map.
  Box box;
  /// The exits are the cells of the border that a path from the centre can reach first.
  std::vector<Exit> exits;
};

/// Runs Dijkstra's algorithm from a free cell. `Cells` has the same members as for segment_cost.
template <class Cells>
Window search_window(const Cells& cells, Cell end, int radius, Context context) {
  context.throw_if_stopped();
  const Octile octile(cells.frame);
  const Box box{end.x - radius, end.y - radius, end.x + radius + 1, end.y + radius + 1};
  const std::size_t side = box.x1 - box.x0;
  const auto index = [&](Cell cell) { return (cell.y - box.y0) * side + (cell.x - box.x0); };
  std::vector<double> least(side * side, std::numeric_limits<double>::infinity());

  Window window{radius, cells.frame.clip(box), {}};
  Heap<Cell> open;
  least[index(end)] = 0;
  open.push({0, end});
  for (std::size_t steps = 1; !open.empty(); ++steps) {
    if (steps % 1024 == 0) context.throw_if_stopped();
    const auto [so_far, cell] = open.pop();
    if (so_far > least[index(cell)]) continue;
    if (std::abs(cell.x - end.x) == radius || std::abs(cell.y - end.y) == radius) {
      window.exits.push_back({cell, so_far});
      continue;
    }
    for_each_move(cells, octile, cell, [&, before = so_far](unsigned, Cell next, double step) {
      if (before + step >= least[index(next)]) return;
      least[index(next)] = before + step;
      open.push({before + step, next});
    });
  }
  return window;
}

}  // namespace vernier::search
