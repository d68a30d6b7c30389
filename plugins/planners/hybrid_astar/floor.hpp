// A Floor says whether a vehicle can drive a curve on the map, and what that costs.
#pragma once

#include <vernier/checker.hpp>

#include "lib/steering/body_cost.hpp"
#include "lib/steering/shortest_curves.hpp"

namespace vernier::hybrid_astar {

using steering::Curve;
using steering::Pose;
using steering::Segment;
using steering::ShortestCurves;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A Floor serves one query. What it is given must outlive it.
struct Floor {
  /// Returns the steering's cost of each segment times the mean cost of cells sampled along it.
  /// Returns infinity as soon as the sum exceeds `most`.
  double cost(Pose from, std::span<const Segment> segments, int arriving, int leaving,
              double most = infinity) const;
  bool is_free(const Pose& from, std::span<const Segment> segments);
  /// Returns the grid coordinates of the hub, which workspace.hpp describes.
  Point hub_of(const Pose& pose) const {
    using plane::operator+;
    return cells.to_cells(hub == Point{}
                              ? pose.position
                              : pose.position + plane::rotated(hub, plane::heading(pose.yaw)));
  }

  const Chassis& chassis;
  const Checker& checker;
  const ShortestCurves& steering;
  steering::BodyCost cells;
  Point hub;
  /// This is the side of a square of the coarse grid.
  double square;
  /// The vehicle is moving in this direction at the start: 1 forwards, -1 backwards, or 0.
  int gear;
  Context context;
  std::size_t proofs = 0;
  /// `is_free` reuses this memory.
  Path scratch{3};
};

}  // namespace vernier::hybrid_astar
