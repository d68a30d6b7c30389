// Lets a vehicle drive away from an obstacle that its footprint overlaps at the start.
//
// The cells that it touches, and those that join them nearby, are excused. The whole footprint must
// stay off all other cells. A smaller core must stay off the excused cells too: the body without
// its padding, or if even that overlaps, the body less the depth of the overlap and half a cell.
#pragma once

#include "checkers/grid/footprint.hpp"

namespace vernier::grid_checker {

/// Returns the footprints that must all be free in place of the vehicle's own. There are none if
/// the overlap is too deep to be a fault in the vehicle's estimate of its pose.
std::vector<Footprint> footprints_past_overlap(StateView start, const Chassis& chassis,
                                               const ClearanceMap& clearance);

/// Returns the same for a vehicle whose padding may also overlap any obstacle near the start.
/// `given` is what the first function has returned, or the vehicle's own footprint.
std::vector<Footprint> footprints_past_padding(StateView start, const Chassis& chassis,
                                               std::span<const Footprint> given,
                                               const ClearanceMap& clearance);

}  // namespace vernier::grid_checker
