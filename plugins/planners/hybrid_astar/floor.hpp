// A Floor says whether a vehicle can drive a curve on the map, and what that costs.
#pragma once

#include <vernier/checker.hpp>
#include <vernier/grid.hpp>

#include "lib/steering/shortest_curves.hpp"

namespace vernier::hybrid_astar {

using steering::Curve;
using steering::Pose;
using steering::Segment;
using steering::ShortestCurves;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A Floor serves one query.
class Floor {
 public:
  /// The arguments must outlive the floor.
  Floor(const Grid& grid, const Checker& checker, const steering::ShortestCurves& steering,
        Context context);

  const steering::ShortestCurves& steering() const { return steering_; }
  Context context() const { return context_; }

  /// Converts a world position to grid coordinates.
  Point to_cells(Point position) const {
    const Point turned =
        plane::rotated({position.x - frame().origin.x, position.y - frame().origin.y}, unturn_);
    return {turned.x * cells_per_length_.x, turned.y * cells_per_length_.y};
  }
  /// Works like `to_cells`, but moves a position on a blocked cell's edge into the free cell.
  Point to_free_cells(Point position) const;
  /// Returns the cost per unit of length, or infinity where the robot's centre cannot be.
  double cost_at(Point position) const;
  /// Returns the steering's cost of each segment times the mean cost of cells sampled along it.
  /// Returns infinity as soon as the sum exceeds `most`.
  double cost(Pose from, std::span<const Segment> segments, int arriving, int leaving,
              double most = infinity) const;
  bool is_free(const Pose& from, std::span<const Segment> segments);

  std::size_t proofs() const { return proofs_; }

 private:
  const Frame& frame() const { return cells_.frame; }
  double mean_cost(Pose& pose, const Segment& segment) const;

  GridView cells_;
  Point unturn_;
  Point cells_per_length_;
  const Checker& checker_;
  const steering::ShortestCurves& steering_;
  Context context_;
  std::size_t proofs_ = 0;
  /// `is_free` reuses this memory.
  Path path_{3};
};

}  // namespace vernier::hybrid_astar
