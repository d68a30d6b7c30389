// Chooses the window of the moving average that limits jerk. See trajectory.hpp.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Returns the window, in seconds, with which a path would take least time if nothing were in the
/// way. The window is zero if jerk has no limit.
double best_window(const paths::Waypoints& path, const Limits& limits);

/// Returns the limits with the acceleration lowered, where needed, so that a window suffices for
/// any trajectory.
Limits limits_for(Limits limits, double window);

/// Returns the narrowest of a few shares of a window that suffices for one trajectory.
double narrow_window(const Trajectory& trajectory, const Bound& jerk, double window);

}  // namespace vernier::retime
