// Slows a trajectory only where its loads are too high, and keeps its curve.
//
// This is time-optimal path parameterisation by reachability analysis (TOPP-RA; Pham and Pham,
// 2018). The parameter s is the trajectory's own time. With x for the square of ds/dt, and u for
// d2s/dt2, every torque and acceleration is linear in x and u. A pass from the goal finds the
// greatest x at each point from which the robot can still get there. A pass from the start then
// takes the greatest u that stays under it. As x is at most 1, no speed ever rises.
#pragma once

#include <vernier/load_check.hpp>

#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Returns nullopt if the curve has a pose that the robot cannot hold still.
std::optional<Trajectory> fit_to_loads(const Trajectory& trajectory, const LoadCheck& loads,
                                       const Limits& limits);

}  // namespace vernier::retime
