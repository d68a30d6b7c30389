// A Workspace holds what lasts from one query to the next.
//
// The estimate follows the largest circle inside the body, since the vehicle can go only where that
// circle can. Its centre is called the hub. It is the vehicle's own centre, unless that lies near
// one end of the body.
#pragma once

#include <vernier/setup.hpp>
#include <vernier/vehicle.hpp>

#include "cells/regions.hpp"
#include "lib/geometry/plane/outline.hpp"
#include "lib/inflation/inflated_grid.hpp"
#include "planners/hybrid_astar/estimate.hpp"

namespace vernier::hybrid_astar {

class Workspace {
 private:
  plane::Circle circle_;
  /// This is the map inflated by the circle. It is null if the checker's grid is that already.
  std::shared_ptr<inflation::InflatedGrid> widened_;
  std::shared_ptr<const Grid> room_;
  Regions regions_;
  std::optional<std::uint64_t> labelled_revision_;

 public:
  Workspace(const Setup& setup, const Chassis& chassis);

  /// Catches up with the map's changes.
  void update();
  /// Returns the hub, in the vehicle's coordinates.
  Point hub() const { return circle_.centre; }
  /// Tells whether the hub can get from one point to any of some others, in grid coordinates. The
  /// answer is exact, but takes a look at the whole map.
  bool connects(Point from, std::span<const Point> targets);

  CoarseGrid grid;
  /// Estimate 0 serves the tree from the start, and estimate 1 the tree from the goals.
  std::array<Estimate, 2> estimates{Estimate(grid), Estimate(grid)};
};

}  // namespace vernier::hybrid_astar
