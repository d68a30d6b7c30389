// Driving with a planner that steers by scans alone.
#pragma once

#include "drive/trip.hpp"

namespace vernier::host {

/// Drives to the goal, or throws Error with the reason. The time limit is for each step.
void navigate(Trip& trip, const Instance& planner, Value options, double time_limit,
              CallContext& call);

}  // namespace vernier::host
