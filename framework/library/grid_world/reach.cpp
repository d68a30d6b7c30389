#include "grid_world/reach.hpp"

#include <algorithm>
#include <array>
#include <vernier/detail/polygon_cells.hpp>
#include <vernier/segment.hpp>

namespace vernier::host {
namespace {

/// The cells that may have a point within a distance of this one.
Box cells_near(const Frame& frame, GridPoint point, double distance) {
  const double dx = distance / frame.cell_width();
  const double dy = distance / frame.cell_height();
  return {detail::clamped_cell(point.x - dx - 1, frame.width),
          detail::clamped_cell(point.y - dy - 1, frame.height),
          detail::clamped_cell(point.x + dx + 1, frame.width),
          detail::clamped_cell(point.y + dy + 1, frame.height)};
}

/// The point of a cell that is nearest to another point, and at least `inset` cells from its edges.
GridPoint nearest_in(Cell cell, GridPoint point, double inset = 0) {
  return {std::clamp(point.x, cell.x + inset, cell.x + 1 - inset),
          std::clamp(point.y, cell.y + inset, cell.y + 1 - inset)};
}

/// Between a cell and a segment that does not cross it.
double distance_between(const Frame& frame, Cell cell, GridPoint from, GridPoint to) {
  double least =
      std::min(frame.length(from, nearest_in(cell, from)), frame.length(to, nearest_in(cell, to)));
  const double aspect = std::pow(frame.cell_height() / frame.cell_width(), 2);
  const GridPoint way{to.x - from.x, to.y - from.y};
  for (const int corner : {0, 1, 2, 3}) {
    const GridPoint at{cell.x + (corner % 2 == 0 ? 0.0 : 1.0), cell.y + (corner < 2 ? 0.0 : 1.0)};
    const double share = ((at.x - from.x) * way.x + aspect * (at.y - from.y) * way.y) /
                         (way.x * way.x + aspect * way.y * way.y);
    if (share > 0 && share < 1)
      least = std::min(least, frame.length(at, {from.x + share * way.x, from.y + share * way.y}));
  }
  return least;
}

/// A map without the inflation that a costmap brings with it.
struct BareMap {
  float cost(Cell cell) const {
    if (map.is_free(cell)) return 1;
    return frame.contains(cell) && cause(cell) == BlockCause::inflation ? 1 : blocked;
  }
  BlockCause cause(Cell cell) const {
    return causes != nullptr ? causes->cause_at(cell) : BlockCause::obstacle;
  }

  const Frame& frame;
  const GridView& map;
  const BlockCauses* causes;
};

/// Those that border on something else, since only they can be nearest. Unknown cells are no
/// obstacles.
std::vector<Cell> obstacles_in(const BareMap& map, Box box) {
  const auto is_obstacle = [&](Cell cell) {
    return map.frame.contains(cell) && map.cost(cell) == blocked &&
           map.cause(cell) != BlockCause::unknown;
  };
  std::vector<Cell> cells;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (is_obstacle({x, y}) &&
          !std::ranges::all_of(
              std::array<Cell, 4>{{{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}}}, is_obstacle))
        cells.push_back({x, y});
    }
  }
  return cells;
}

}  // namespace

Reach::Reach(const GridView& grid) : grid_(grid) {
  labels_.label(grid_, [] { return false; });
}

std::optional<std::uint32_t> Reach::region_at(Point point) const {
  const auto cell = free_cell_at(grid_, grid_.frame.to_grid(point));
  return cell ? std::optional(labels_.region_of(*cell)) : std::nullopt;
}

bool Reach::connects(Point start, Point goal) const {
  return region_at(start) && region_at(start) == region_at(goal);
}

std::optional<Point> Reach::nearest(Point start, Point goal, double tolerance) const {
  if (connects(start, goal)) return goal;
  const Frame& frame = grid_.frame;
  const std::optional<std::uint32_t> region = region_at(start);
  // In cells. It keeps the point off corners, which may be pinches.
  constexpr double inset = 1e-4;
  const GridPoint wanted = frame.to_grid(goal);
  const Box box = cells_near(frame, wanted, tolerance);
  std::optional<Point> best;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      const GridPoint point = nearest_in({x, y}, wanted, inset);
      const double distance = frame.length(point, wanted);
      if (distance > tolerance || !grid_.is_free({x, y}) || labels_.region_of({x, y}) != region)
        continue;
      tolerance = distance;
      best = frame.to_world(point);
    }
  }
  return best;
}

std::optional<Point> find_way_out(const GridView& map, const BlockCauses* causes,
                                  const GridView& inflated, Point start, double radius) {
  const Frame& frame = map.frame;
  const BareMap bare{frame, map, causes};
  const GridPoint from = frame.to_grid(start);
  if (free_cell_at(inflated, from) || !free_cell_at(bare, from)) return std::nullopt;

  // A costmap does not say how large its robot is.
  constexpr double least_cells = 20;
  const double reach = 3 * radius + least_cells * std::max(frame.cell_width(), frame.cell_height());
  const std::vector<Cell> obstacles = obstacles_in(bare, cells_near(frame, from, 2 * reach));
  double clearance = reach;
  for (const Cell cell : obstacles)
    clearance = std::min(clearance, frame.length(from, nearest_in(cell, from)));

  std::vector<GridPoint> ends;
  const Box box = cells_near(frame, from, reach);
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (inflated.is_free({x, y})) ends.push_back(centre({x, y}));
    }
  }
  std::ranges::stable_sort(ends, {}, [&](GridPoint end) { return frame.length(from, end); });
  const auto end = std::ranges::find_if(ends, [&](GridPoint to) {
    return segment_cost(bare, from, to).is_free() && std::ranges::all_of(obstacles, [&](Cell cell) {
             return distance_between(frame, cell, from, to) >= clearance * (1 - 1e-9);
           });
  });
  return end == ends.end() ? std::nullopt : std::optional(frame.to_world(*end));
}

}  // namespace vernier::host
