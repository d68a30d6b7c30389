#include "grid_world/regions.hpp"

#include <vernier/segment.hpp>

#include "grid_world/cells.hpp"

namespace vernier::host {

Regions::Regions(const GridView& grid) : grid_(grid) {
  labels_.label(grid_, [] { return false; });
}

std::optional<std::uint32_t> Regions::region_at(Point point) const {
  const auto cell = free_cell_at(grid_, grid_.frame.to_grid(point));
  return cell ? std::optional(labels_.region_of(*cell)) : std::nullopt;
}

bool Regions::connects(Point start, Point goal) const {
  return region_at(start) && region_at(start) == region_at(goal);
}

std::optional<Point> Regions::nearest(Point start, Point goal, double tolerance) const {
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

}  // namespace vernier::host
