// What a place costs a vehicle, with its whole body counted.
//
// An inflated grid prices a cell for the circle round the vehicle's centre. The same circle is put
// in the corners of the body, and the cost is the mean of the centre's and the dearest corner's. So
// a nose or a tail that swings close to a wall costs more.
#pragma once

#include <vernier/grid.hpp>
#include <vernier/vehicle.hpp>

#include "lib/steering/curve.hpp"

namespace vernier::steering {

/// It is of use until the grid changes.
class BodyCost {
 public:
  BodyCost(const Grid& grid, const Chassis& chassis, Point start);

  const Frame& frame() const { return cells_.frame; }
  /// Converts a world position to grid coordinates.
  Point to_cells(Point position) const {
    const Point turned = rotated(position - frame().origin, unturn_);
    return {turned.x * cells_per_length_.x, turned.y * cells_per_length_.y};
  }
  /// Returns the cost per unit of length for the centre, or infinity where that cannot be. A start
  /// may lie in the inflation, so blocked cells near it only cost the most.
  double at(Point position) const {
    const double cost = cell_cost(position);
    return cost < blocked || dot(position - start_, position - start_) > escape_range_ ? cost
                                                                                       : most_;
  }
  /// `ahead` is the unit vector along the heading.
  double at(Point position, Point ahead) const {
    return with_corners(at(position), dearest_corner(position, ahead));
  }
  /// Returns the mean of samples along a segment, and moves the pose to its end. It stops early if
  /// the mean is infinite.
  double along(Pose& pose, const Segment& segment) const;
  bool is_uniform() const { return is_uniform_; }

 private:
  static double with_corners(double centre, double corner) {
    return (centre + std::max(centre, corner)) / 2;
  }
  double cell_cost(Point position) const {
    const auto [x, y] = to_cells(position);
    if (!(x >= 0 && y >= 0 && x < frame().width && y < frame().height)) return blocked;
    return cells_.costs[frame().index({static_cast<int>(x), static_cast<int>(y)})];
  }
  double dearest_corner(Point position, Point ahead) const {
    double worst = 0;
    for (const Point corner : corners_) {
      const auto [x, y] = to_cells(position + rotated(corner, ahead));
      // The map's edge is not inflated, but the body must keep off it too.
      const double to_edge = std::min({x, y, frame().width - x, frame().height - y});
      if (!(to_edge > edge_range_ / 2)) return edge_cost_;
      if (to_edge < 1.5 * edge_range_)
        worst = std::max(worst, edge_cost_ * (1.5 - to_edge / edge_range_));
      worst = std::max<double>(
          worst, cells_.costs[frame().index({static_cast<int>(x), static_cast<int>(y)})]);
    }
    return std::min(worst, most_);
  }

  GridView cells_;
  Point unturn_;
  Point cells_per_length_;
  bool is_uniform_;
  double most_;
  /// The edge costs as much as a usual inflation does, however dear some far cell is.
  double edge_cost_;
  Point start_;
  /// This is a squared distance, and is negative if the start's cell is free.
  double escape_range_ = -1;
  /// A circle costs the most within half of this many cells of the map's edge, and ever less
  /// beyond.
  double edge_range_ = 1;
  /// These are the circle's centres. There are none if all free cells cost the same.
  std::vector<Point> corners_;
};

}  // namespace vernier::steering
