// Samples a robot's distances from its obstacles along a path.
#pragma once

#include <functional>
#include <vernier/distances.hpp>
#include <vernier/kinematics.hpp>

namespace vernier::clearance {

/// A Sample is a state on a path, `fraction` of the way along one of its motions.
struct Sample {
  std::size_t segment;
  double fraction;
  StateView state;
};

class Gauge {
 public:
  /// It returns true to end the sampling.
  using Visit = std::function<bool(const Sample&, const NearPair&)>;

  /// The arm has no links if the robot has none. It and the distances must outlive the gauge.
  Gauge(const Distances& distances, const Arm& arm, double distance)
      : distances_(distances), arm_(arm), distance_(distance) {}

  /// Finds how far each joint moves the robot, in the part of its workspace that a path uses.
  void calibrate(States path);

  /// This is the distance that is asked for.
  double distance() const { return distance_; }
  /// Between samples this far apart, a distance of that size dips by 3% at most. They are never
  /// closer than a thousandth of the robot's reach, however small the distance is.
  double spacing() const { return std::max(distance_ / 2, 1e-3 * longest_lever()); }
  /// Estimates how far the robot's outermost point moves between two states, in metres.
  double travel(StateView from, StateView to) const;
  double longest_lever() const { return std::ranges::max(levers_); }

  /// Visits, in order, the pairs that are in range at samples of a path. Returns whether a visit
  /// has ended the sampling.
  bool along(States path, const DistanceRequest& request, const Visit& visit,
             Context context) const;
  /// Does the same at some states alone. A sample's segment is then the index of its state.
  bool at(States states, const DistanceRequest& request, const Visit& visit, Context context) const;

 private:
  const Distances& distances_;
  const Arm& arm_;
  double distance_;
  /// These are the metres that a unit of each joint moves the robot.
  State levers_;
};

}  // namespace vernier::clearance
