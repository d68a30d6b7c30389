// Times the path of a vehicle that steers, with evenly spaced states and perhaps a limit on jerk.
//
// Each run between two stops is timed by itself, in four steps:
//  1. Find the fastest speeds along it under the limits on velocity and acceleration.
//  2. Sample the distance at each tick, and take its moving average, as trajectory.hpp explains.
//  3. Join the poses at those distances by single arcs. Where the curvature changes, the arcs miss
//     the run's end by a hair, so they are bent to meet it.
//  4. Under a limit on jerk, put a cubic spline through the poses.
// Wherever the result breaks a limit or is not proved free, the speed is lowered, and the steps are
// made again.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"

namespace vernier::retime {

/// The states are `tick` seconds apart. The vehicle stops wherever `time_driving` does, and also to
/// steer, wherever its curvature changes in a step. `steering` has the limits on the acceleration
/// and the jerk of yaw while the vehicle drives, which may be infinite.
Path time_driving_evenly(const Path& path, const paths::Motions& motions, const Limits& on_the_spot,
                         std::array<double, 2> steering, double tick, Context context);

}  // namespace vernier::retime
