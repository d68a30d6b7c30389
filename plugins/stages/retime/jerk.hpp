// Chooses the window of the moving average that limits jerk. See trajectory.hpp.
#pragma once

#include "common/motions/motions.hpp"
#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Returns a window, in seconds, that suffices for any trajectory within the limits, or 0 if jerk
/// is free. Where a narrower one makes this path faster, it lowers the acceleration limits to suit.
double fit_window(const Waypoints& path, Limits& limits);

/// The narrowest of a few shares of that window that suffices for one trajectory.
double narrow_window(const Trajectory& trajectory, const Bound& jerk, double window);

}  // namespace vernier::retime
