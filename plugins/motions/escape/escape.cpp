#include "motions/escape/escape.hpp"

#include <algorithm>
#include <array>
#include <vernier/segment.hpp>

#include "lib/search/grid_route/reach.hpp"

namespace vernier::escape {
namespace {

using grid_route::cells_near;
using grid_route::nearest_in;

/// Returns the distance between a cell and a segment that does not cross it.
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

}  // namespace

float Escape::BareMap::cost(Cell cell) const {
  if (map.is_free(cell)) return 1;
  return frame.contains(cell) && cause(cell) == BlockCause::inflation ? 1 : blocked;
}

BlockCause Escape::BareMap::cause(Cell cell) const {
  return causes != nullptr ? causes->cause_at(cell) : BlockCause::obstacle;
}

Escape::Escape(const GridView& map, const BlockCauses* causes, const GridView& inflated,
               Point start, double radius)
    : bare_{map.frame, map, causes}, inflated_(inflated), from_(map.frame.to_grid(start)) {
  // A costmap does not say how large its robot is.
  const bool is_in_costmap = !free_cell_at(map, from_);
  const double spare_cells = is_in_costmap ? 20 : 4;
  // Twice the radius leads out of a corner of 60 degrees.
  longest_ = 2 * radius + spare_cells * std::max(map.frame.cell_width(), map.frame.cell_height());
  enough_ = is_in_costmap ? longest_ : radius;
  find_obstacles(cells_near(map.frame, from_, longest_ + enough_));
}

// Only the obstacles that border on something else can be nearest. Unknown cells are no obstacles.
void Escape::find_obstacles(Box box) {
  const auto is_obstacle = [&](Cell cell) {
    return bare_.frame.contains(cell) && bare_.cost(cell) == blocked &&
           bare_.cause(cell) != BlockCause::unknown;
  };
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      const std::array<Cell, 4> sides{{{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}}};
      if (is_obstacle({x, y}) && !std::ranges::all_of(sides, is_obstacle))
        obstacles_.push_back({x, y});
    }
  }
}

double Escape::clearance_at(GridPoint point) const {
  double least = enough_;
  for (const Cell cell : obstacles_)
    least = std::min(least, bare_.frame.length(point, nearest_in(cell, point)));
  return least;
}

bool Escape::leads_away(GridPoint to) const {
  if (!segment_cost(bare_, from_, to).is_free()) return false;
  const Frame& frame = bare_.frame;
  const double at_start = clearance_at(from_);
  const auto comes_nearer = [&](Cell cell) {
    return distance_between(frame, cell, from_, to) < at_start * (1 - 1e-9);
  };
  if (std::ranges::any_of(obstacles_, comes_nearer)) return false;

  // A cell's centre may lie this far past the middle of a narrow passage.
  const double half_cell = std::min(frame.cell_width(), frame.cell_height()) / 2;
  const int steps = 1 + static_cast<int>(2 * std::hypot(to.x - from_.x, to.y - from_.y));
  double most = at_start;
  for (int step = 1; step <= steps; ++step) {
    const double share = static_cast<double>(step) / steps;
    const double clearance =
        clearance_at({std::lerp(from_.x, to.x, share), std::lerp(from_.y, to.y, share)});
    if (clearance < most - half_cell) return false;
    most = std::max(most, clearance);
  }
  return true;
}

std::optional<Point> Escape::find_end(const std::function<bool(Point)>& is_wanted) const {
  const Frame& frame = bare_.frame;
  const auto length_to = [&](GridPoint end) { return frame.length(from_, end); };
  std::vector<GridPoint> ends;
  const Box box = cells_near(frame, from_, longest_);
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      if (inflated_.is_free({x, y}) && length_to(centre({x, y})) <= longest_)
        ends.push_back(centre({x, y}));
    }
  }
  std::ranges::stable_sort(ends, {}, length_to);
  const auto end = std::ranges::find_if(ends, [&](GridPoint to) {
    return (!is_wanted || is_wanted(frame.to_world(to))) && leads_away(to);
  });
  return end == ends.end() ? std::nullopt : std::optional(frame.to_world(*end));
}

}  // namespace vernier::escape
