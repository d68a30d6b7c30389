#include "common/grid_route/route.hpp"

#include <vernier/grid_window.hpp>
#include <vernier/segment.hpp>

namespace vernier::grid_route {
namespace {

bool goes_straight_on(Cell from, Cell through, Cell to) {
  const std::int64_t ax = through.x - from.x;
  const std::int64_t ay = through.y - from.y;
  const std::int64_t bx = to.x - through.x;
  const std::int64_t by = to.y - through.y;
  return ax * by == ay * bx && ax * bx + ay * by > 0;
}

}  // namespace

Ends end_cells(const Grid& grid, const Query& query) {
  return with_cells(grid, [&](const auto& cells) {
    const auto start = free_cell_at(cells, cells.frame.to_grid(to_point(query.start)));
    const auto goal = free_cell_at(cells, cells.frame.to_grid(to_point(query.goal)));
    if (!start) throw Error(Status::invalid_start, "the start is not in a free cell");
    if (!goal) throw Error(Status::invalid_goal, "the goal is not in a free cell");
    return Ends{*start, *goal};
  });
}

Path to_path(const Frame& frame, const Query& query, Ends ends, std::span<const Cell> route) {
  const Point start = to_point(query.start);
  const Point goal = to_point(query.goal);
  const bool arrives = route.back() == ends.goal;
  Path path;
  path.values.reserve(2 * route.size() + 4);
  path.add(start);
  if (ends.start != ends.goal) {
    if (frame.to_grid(start) != centre(route.front())) path.add(frame.to_world(route.front()));
    for (std::size_t i = 1; i + 1 < route.size(); ++i) {
      if (!goes_straight_on(route[i - 1], route[i], route[i + 1])) {
        path.add(frame.to_world(route[i]));
      }
    }
    if (!arrives || frame.to_grid(goal) != centre(ends.goal)) {
      path.add(frame.to_world(route.back()));
    }
  }
  if (arrives) path.add(goal);
  return path;
}

}  // namespace vernier::grid_route
