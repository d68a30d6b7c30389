// A way for a vehicle from one pose to another, when nothing is in the way.
//
// With a turning radius, the shortest is made of arcs of that radius and at most one straight line:
// three pieces without reverse (Dubins, 1957), and up to five with it (Reeds and Shepp, 1990). A
// vehicle that turns on the spot does so before and after one straight line.
#pragma once

#include <vernier/vehicle.hpp>

#include "lib/steering/curve.hpp"

namespace vernier::steering {

/// Costs are in units of length.
struct Penalties {
  /// Multiplies the cost of driving backwards.
  double reverse = 1;
  /// For each change between forwards and backwards.
  double cusp = 0;
};

class ShortestCurves {
 public:
  explicit ShortestCurves(const Chassis& chassis, const Penalties& penalties = {});

  bool reverses() const { return reverses_; }
  /// If so, two curves in a row may cost less than the one that joins their ends.
  bool turns_on_the_spot() const { return radius_ == 0; }

  /// Of the curves that could be the shortest, the one that costs least. `arriving` and `leaving`
  /// are the directions in which the vehicle drives before and after it, or 0.
  Curve connect(const Pose& from, const Pose& to, int arriving = 0, int leaving = 0) const;

  /// On open floor, after driving in some direction. `direction` becomes that of the segment,
  /// unless that has none.
  double cost(const Segment& segment, int& direction) const;
  double cost(std::span<const Segment> segments, int arriving = 0, int leaving = 0) const;

 private:
  class Search;

  double radius_;
  bool reverses_;
  bool holonomic_;
  /// Of a radian of turning, where that is not paid for by an arc's length.
  double turn_cost_;
  Penalties penalties_;
};

}  // namespace vernier::steering
