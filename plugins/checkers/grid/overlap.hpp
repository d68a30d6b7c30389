// Lets a vehicle drive away from an obstacle that its footprint overlaps at the start.
//
// The cells that it touches, and those that join them nearby, are excused. The whole footprint must
// stay off all other cells. A smaller core must stay off the excused cells too: the body without
// its padding, or if even that overlaps, the body less the depth of the overlap and half a cell.
#pragma once

#include <atomic>

#include "checkers/grid/footprint.hpp"

namespace vernier::grid_checker {

/// An Overlap holds the footprints that stand in for a vehicle's own during one query.
class Overlap {
 public:
  /// Excuses what the vehicle touches at its start, unless that `is_free`. Returns false if nothing
  /// is excused, as for an overlap that is too deep to be a fault in the estimate of the pose.
  bool excuse(StateView start, bool is_free, const Chassis& chassis, const ClearanceMap& clearance);
  /// Lets the padding also overlap any obstacle near that start. Any thread may call it.
  void excuse_padding(bool is_excused) { uses_padding_ = is_excused && !past_padding_.empty(); }
  void forget();

  /// Returns the footprints that must all be free. There are none while nothing is excused.
  std::span<const Footprint> footprints() const {
    return uses_padding_ ? past_padding_ : past_overlap_;
  }

 private:
  std::vector<Footprint> past_overlap_;
  std::vector<Footprint> past_padding_;
  std::atomic<bool> uses_padding_ = false;
};

}  // namespace vernier::grid_checker
