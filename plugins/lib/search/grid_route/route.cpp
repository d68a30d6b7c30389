#include "lib/search/grid_route/route.hpp"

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

/// Where to turn between an end and the waypoint that follows `middle`, the centre of the end's
/// cell, if anywhere. Going through the centre may mean going backwards first.
template <class Cells>
std::optional<GridPoint> first_turn(const Cells& cells, GridPoint end, GridPoint middle,
                                    GridPoint next) {
  const auto cost = [&](GridPoint from, GridPoint to) {
    return segment_cost(cells, from, to).cost;
  };
  if (cost(end, next) <= (cost(end, middle) + cost(middle, next)) * (1 + 1e-12))
    return std::nullopt;
  // Failing that, it aims for where the route leaves the cell, which is never more expensive.
  const double dx = next.x - middle.x;
  const double dy = next.y - middle.y;
  const double share = 0.5 / std::max({std::abs(dx), std::abs(dy), 0.5});
  const GridPoint exit{middle.x + share * dx, middle.y + share * dy};
  const bool turns_back = (middle.x - end.x) * dx + (middle.y - end.y) * dy < 0;
  return turns_back && cost(end, exit) < blocked && cost(exit, next) < blocked ? exit : middle;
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

Path to_path(const Grid& grid, const Query& query, Ends ends, std::span<const Cell> route) {
  const Frame& frame = grid.frame();
  const GridPoint start = frame.to_grid(to_point(query.start));
  const GridPoint goal = frame.to_grid(to_point(query.goal));
  const bool arrives = route.back() == ends.goal;
  const bool leaves_centre = ends.start != ends.goal && start != centre(route.front());
  const bool reaches_centre = ends.start != ends.goal && (!arrives || goal != centre(ends.goal));
  std::vector<GridPoint> points{start};
  if (leaves_centre) points.push_back(centre(route.front()));
  for (std::size_t i = 1; i + 1 < route.size() && ends.start != ends.goal; ++i) {
    if (!goes_straight_on(route[i - 1], route[i], route[i + 1])) points.push_back(centre(route[i]));
  }
  if (reaches_centre) points.push_back(centre(route.back()));
  if (arrives) points.push_back(goal);

  with_cells(grid, [&](const auto& cells) {
    const auto tidy = [&](std::size_t end, std::size_t middle, std::size_t next) {
      if (const auto turn = first_turn(cells, points[end], points[middle], points[next])) {
        points[middle] = *turn;
      } else {
        points.erase(points.begin() + static_cast<std::ptrdiff_t>(middle));
      }
    };
    if (leaves_centre && points.size() > 2 && points[1] != points[2]) tidy(0, 1, 2);
    if (arrives && reaches_centre) tidy(points.size() - 1, points.size() - 2, points.size() - 3);
  });
  Path path;
  path.values.reserve(2 * points.size());
  path.add(to_point(query.start));
  for (std::size_t i = 1; i < points.size(); ++i)
    path.add(arrives && i + 1 == points.size() ? to_point(query.goal) : frame.to_world(points[i]));
  return path;
}

}  // namespace vernier::grid_route
