// Bends a row of arcs a little, so that it leads from one exact pose to another.
//
// Turning more along one arc swings the end round that arc, and stretching an arc pushes the end
// on. The least change that moves the end is a sum of these effects, weighted by three numbers: one
// each for x, y and yaw. Newton's method finds those numbers. No arc changes its gear.
#pragma once

#include <functional>
#include <optional>
#include <vector>
#include <vernier/vehicle.hpp>

#include "lib/steering/curve.hpp"

namespace vernier::steering {

/// Returns the greatest curvature to bend to. A vehicle that could turn on the spot gets a modest
/// one.
inline double tightest_curvature(const Chassis& chassis) {
  return 1 / (chassis.turning_radius > 0 ? chassis.turning_radius
                                         : circumscribed_radius(chassis.footprint) / 2);
}

struct Bending {
  /// No arc is bent past this, in radians for each unit of length.
  double most_curvature = 0;
  /// If this is set, the change fades out towards both ends.
  bool tapers = false;
  /// If there is one, this function reshapes the arcs after each change.
  std::function<void(std::vector<Segment>&)> shape{};
};

/// Returns nullopt if the arcs cannot be bent that far.
std::optional<std::vector<Segment>> bent_to(const Pose& start, std::span<const Segment> arcs,
                                            const Pose& goal, const Bending& bending);

}  // namespace vernier::steering
