// Lets a vehicle drive away from an obstacle that its footprint overlaps at the start.
//
// The cells that join those it touches, near the start, are excused. The whole footprint must stay
// off all other cells. A smaller core must stay off the excused cells too: the body without its
// padding, or if even that overlaps, the body less the depth of the overlap and half a cell.
#pragma once

#include "checkers/grid/footprint.hpp"

namespace vernier::grid_checker {

struct ExcusedOverlap {
  /// Returns nullopt if the overlap is too deep to be a fault in the vehicle's estimate of its
  /// pose.
  static std::optional<ExcusedOverlap> at(StateView start, const Chassis& chassis,
                                          const ClearanceMap& clearance);

  /// Returns an excuse for all that only the padding touches, beside an earlier one.
  static ExcusedOverlap of_padding(const std::optional<ExcusedOverlap>& earlier,
                                   const Chassis& chassis, const ClearanceMap& clearance);

  /// These must all be free.
  std::vector<Footprint> footprints;
};

}  // namespace vernier::grid_checker
