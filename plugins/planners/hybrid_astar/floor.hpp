// What it costs a vehicle to drive across a map, and whether it can.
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

/// For one query.
class Floor {
 public:
  /// All of these must outlive it.
  Floor(const Grid& grid, const Checker& checker, const steering::ShortestCurves& steering,
        Context context);

  const steering::ShortestCurves& steering() const { return steering_; }
  Context context() const { return context_; }

  /// In grid coordinates.
  Point to_cells(Point position) const {
    const Point turned =
        plane::rotated({position.x - frame().origin.x, position.y - frame().origin.y}, unturn_);
    return {turned.x * cells_per_length_.x, turned.y * cells_per_length_.y};
  }
  /// The same for a free pose. One on the very edge of a blocked cell is moved to the free one.
  Point to_free_cells(Point position) const;
  /// For a unit of length. Infinite where the robot's centre cannot be.
  double cost_at(Point position) const;
  /// The steering's cost, with each segment's scaled by samples of the cells that it crosses.
  /// Infinite as soon as it is above `most`.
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
  /// Scratch space.
  Path path_{3};
};

}  // namespace vernier::hybrid_astar
