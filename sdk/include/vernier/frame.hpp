// A Frame relates cells and grid coordinates to world coordinates.
#pragma once

#include <vernier/abi/grid.h>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace vernier {

using Cell = vernier_cell;
using Box = vernier_box;

/// A Point is in world coordinates, as queries and paths are.
struct Point {
  double x = 0;
  double y = 0;
  friend bool operator==(Point, Point) = default;
};

/// A GridPoint is measured in cells: cell (x, y) covers [x, x + 1] by [y, y + 1].
struct GridPoint {
  double x = 0;
  double y = 0;
  friend bool operator==(GridPoint, GridPoint) = default;
};

inline GridPoint centre(Cell cell) { return {cell.x + 0.5, cell.y + 0.5}; }
inline bool is_empty(Box box) { return box.x0 >= box.x1 || box.y0 >= box.y1; }
inline Box enclosing(Box a, Box b) {
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}

/// A point within this many cells of a grid line counts as on the line. This absorbs the rounding
/// of a conversion to world coordinates and back.
inline constexpr double grid_tolerance = 1e-7;

/// The members are documented at `vernier_frame`, in abi/grid.h.
struct Frame {
  int width = 0;
  int height = 0;
  Point origin{};
  double step_x = 1;
  double step_y = 1;
  double yaw = 0;
  double unit_x = 1;
  double unit_y = 1;
  bool y_down = false;
  int epsg = 0;

  /// A cell's width and height are lengths on the ground. They differ on a raster in degrees.
  double cell_width() const { return step_x * unit_x; }
  double cell_height() const { return step_y * unit_y; }
  double length(GridPoint from, GridPoint to) const {
    const double dx = (to.x - from.x) * cell_width();
    const double dy = (to.y - from.y) * cell_height();
    return std::sqrt(dx * dx + dy * dy);
  }

  std::size_t cell_count() const { return index({0, height}); }
  std::size_t index(Cell cell) const {
    return static_cast<std::size_t>(cell.y) * static_cast<std::size_t>(width) +
           static_cast<std::size_t>(cell.x);
  }
  bool contains(Cell cell) const {
    return cell.x >= 0 && cell.y >= 0 && cell.x < width && cell.y < height;
  }
  bool contains(GridPoint point) const {
    return point.x >= 0 && point.y >= 0 && point.x <= width && point.y <= height;
  }
  Box bounds() const { return {0, 0, width, height}; }
  Box clip(Box box) const {
    return {std::max(box.x0, 0), std::max(box.y0, 0), std::min(box.x1, width),
            std::min(box.y1, height)};
  }

  Point to_world(GridPoint point) const {
    const Point turned = rotate({point.x * step_x, point.y * step_y}, yaw);
    return {origin.x + turned.x, origin.y + turned.y};
  }
  Point to_world(Cell cell) const { return to_world(centre(cell)); }

  /// Inverts `to_world`. The corners, edges and centres of cells come back with no rounding error.
  GridPoint to_grid(Point point) const {
    const Point turned = rotate({point.x - origin.x, point.y - origin.y}, -yaw);
    return {snap(turned.x / step_x), snap(turned.y / step_y)};
  }

 private:
  static Point rotate(Point point, double angle) {
    if (angle == 0) return point;
    const double cos = std::cos(angle);
    const double sin = std::sin(angle);
    return {cos * point.x - sin * point.y, sin * point.x + cos * point.y};
  }
  static double snap(double value) {
    const double half = std::rint(2 * value) / 2;
    return std::abs(value - half) <= grid_tolerance ? half : value;
  }
};

}  // namespace vernier

inline bool operator==(vernier_cell a, vernier_cell b) { return a.x == b.x && a.y == b.y; }
