// The minimisation at the heart of Field D* (Ferguson and Stentz, 2005), from any point to an edge
// of any length. Uniform cells, mixed resolutions and path extraction all use it.
#pragma once

#include <cmath>
#include <optional>
#include <vernier/frame.hpp>

namespace vernier::field {

/// An edge as a point sees it, in units of length.
struct Sight {
  /// From the point to the edge's line.
  double depth;
  /// Along the edge, from its first end to the foot of the perpendicular. It may lie outside.
  double foot;
  double length;
};

struct Crossing {
  /// The cost of the straight way there plus the value there.
  double total;
  /// From 0 at the edge's first end to 1 at its second.
  double fraction;
};

/// The best point at which to meet an edge after crossing a cell of cost `cost`, where the value of
/// a point runs linearly from `first` to `second`. Nothing when an end is best, or is not finite.
inline std::optional<Crossing> cross(Sight sight, double cost, double first, double second) {
  // As in Snell's law, the sine of the best heading is the edge's slope over the cell's cost.
  const double slope = (second - first) / sight.length;
  const double square = cost * cost - slope * slope;
  if (!(square > 0) || sight.depth == 0) return std::nullopt;
  const double root = std::sqrt(square);
  const double along = sight.foot * root - slope * sight.depth;
  if (along <= 0 || along >= sight.length * root) return std::nullopt;
  return Crossing{first + slope * sight.foot + sight.depth * root, along / (sight.length * root)};
}

/// The best point at which to leave an edge for the point that sees it, after running from its
/// first end at the cost `beyond` of the cell on its other side. Nothing when an end is best.
inline std::optional<Crossing> run_then_cut(Sight sight, double cost, double beyond) {
  return cross(sight, cost, 0, beyond * sight.length);
}

/// Lengths between grid points, on cells that need not be square.
class Metric {
 public:
  explicit Metric(const Frame& frame) : width_(frame.cell_width()), height_(frame.cell_height()) {}

  double distance(GridPoint from, GridPoint to) const {
    const double dx = (to.x - from.x) * width_;
    const double dy = (to.y - from.y) * height_;
    return std::sqrt(dx * dx + dy * dy);
  }

  /// The edge must run along a grid line.
  Sight sight(GridPoint from, GridPoint first, GridPoint second) const {
    const double dx = (from.x - first.x) * width_;
    const double dy = (from.y - first.y) * height_;
    if (first.y == second.y) {
      return {std::abs(dy), first.x < second.x ? dx : -dx, std::abs(second.x - first.x) * width_};
    }
    return {std::abs(dx), first.y < second.y ? dy : -dy, std::abs(second.y - first.y) * height_};
  }

 private:
  double width_;
  double height_;
};

}  // namespace vernier::field
