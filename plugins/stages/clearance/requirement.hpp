// How far each two bodies must be apart in a state.
//
// That is the distance asked for, except near a pinch: a state in which they are known to be
// closer, such as a grasp. From there the requirement rises at a gentle slope, as the robot moves
// away.
#pragma once

#include <map>

#include "stages/clearance/gauge.hpp"

namespace vernier::clearance {

/// The requirement rises by this much for each metre of travel.
inline constexpr double slope = 0.3;

class Requirement {
 public:
  /// `whole` is the requirement away from pinches. A pinch holds as it is within `flat` metres of
  /// travel. The gauge must outlive this object.
  Requirement(const Gauge& gauge, double whole, double flat)
      : gauge_(&gauge), whole_(whole), flat_(flat) {}

  double whole() const { return whole_; }
  void add_pinch(StateView state, const NearPair& pair, double distance);
  /// Returns the distance that a pair needs in a state. It is 0 if no joint moves them apart.
  double of(StateView state, const NearPair& pair) const;

 private:
  struct Pinch {
    State state;
    double distance;
  };

  const Gauge* gauge_;
  double whole_;
  double flat_;
  std::map<std::array<std::string, 2>, std::vector<Pinch>> pinches_;
};

}  // namespace vernier::clearance
