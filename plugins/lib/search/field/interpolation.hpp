// The minimisation at the heart of Field D* (Ferguson and Stentz, 2005), from any point to an edge
// of any length. Uniform cells, mixed resolutions and path extraction all use it.
#pragma once

#include <cmath>
#include <optional>
#include <vernier/frame.hpp>

namespace vernier::field {

/// A Sight is an edge as a point sees it, in units of length.
struct Sight {
  /// This is the distance from the point to the edge's line.
  double depth;
  /// This is the distance along the edge from its first end to the foot of the perpendicular. The
  /// foot may lie beyond the edge.
  double foot;
  double length;
};

struct Crossing {
  /// This is the cost of the straight way there plus the value there.
  double total;
  /// The fraction runs from 0 at the edge's first end to 1 at its second.
  double fraction;
};

/// Returns the best point at which to meet an edge after crossing a cell of cost `cost`, where the
/// value of a point runs linearly from `first` to `second`. Returns nullopt when an end is best, or
/// is not finite.
inline std::optional<Crossing> cross(Sight sight, double cost, double first, double second) {
  // As in Snell's law, the sine of the best heading is the edge's slope over the cell's cost.
  const double rise = second - first;
  const double level = cost * sight.length;
  const double square = level * level - rise * rise;
  if (!(square > 0) || sight.depth == 0) return std::nullopt;
  // The best point is `shift / sqrt(square)` before the foot. Most edges fail on the squares.
  const double shift = rise * sight.depth;
  const auto signed_square = [](double x) { return x * std::abs(x); };
  if (signed_square(sight.foot) * square <= signed_square(shift) ||
      signed_square(sight.foot - sight.length) * square >= signed_square(shift)) {
    return std::nullopt;
  }
  const double root = std::sqrt(square);
  return Crossing{first + (rise * sight.foot + sight.depth * root) / sight.length,
                  (sight.foot - shift / root) / sight.length};
}

/// Returns the best point at which to leave an edge for the point that sees it, after running from
/// its first end at the cost `beyond` of the cell on its other side. Returns nullopt when an end is
/// best.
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
