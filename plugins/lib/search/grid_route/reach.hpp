// Which points of a changing grid a robot can reach.
#pragma once

#include <memory>

#include "cells/polygon_cells.hpp"
#include "cells/regions.hpp"

namespace vernier::grid_route {

/// Returns a box of the cells that may have a point within a distance of `point`.
inline Box cells_near(const Frame& frame, GridPoint point, double distance) {
  const double dx = distance / frame.cell_width();
  const double dy = distance / frame.cell_height();
  return {clamped_cell(point.x - dx - 1, frame.width), clamped_cell(point.y - dy - 1, frame.height),
          clamped_cell(point.x + dx + 1, frame.width),
          clamped_cell(point.y + dy + 1, frame.height)};
}

/// Returns the point of a cell that is nearest to `point`, and at least `inset` cells from its
/// edges.
inline GridPoint nearest_in(Cell cell, GridPoint point, double inset = 0) {
  return {std::clamp(point.x, cell.x + inset, cell.x + 1 - inset),
          std::clamp(point.y, cell.y + inset, cell.y + 1 - inset)};
}

/// Labels the grid's regions when they are first needed, and again after a change.
class Reach {
 public:
  explicit Reach(std::shared_ptr<const Grid> grid) : grid_(std::move(grid)) {}

  const Regions& regions() {
    if (revision_ != grid_->state().revision) regions_.label(grid_->view());
    revision_ = grid_->state().revision;
    return regions_;
  }

  /// Returns the point nearest to the goal, within the tolerance, that is connected to the start.
  std::optional<Point> nearest(Point start, Point goal, double tolerance) {
    if (regions().connects(start, goal)) return goal;
    // This share of a cell keeps the point off corners, which may be pinches.
    constexpr double inset = 1e-4;
    const GridView grid = grid_->view();
    const std::optional<std::uint32_t> region = regions_.region_at(start);
    const GridPoint wanted = grid.frame.to_grid(goal);
    const Box box = cells_near(grid.frame, wanted, tolerance);
    std::optional<Point> best;
    for (int y = box.y0; y < box.y1; ++y) {
      for (int x = box.x0; x < box.x1; ++x) {
        const GridPoint point = nearest_in({x, y}, wanted, inset);
        const double distance = grid.frame.length(point, wanted);
        if (distance > tolerance || !grid.is_free({x, y}) || regions_.region_of({x, y}) != region)
          continue;
        tolerance = distance;
        best = grid.frame.to_world(point);
      }
    }
    return best;
  }

 private:
  std::shared_ptr<const Grid> grid_;
  Regions regions_;
  std::optional<std::uint64_t> revision_;
};

}  // namespace vernier::grid_route
