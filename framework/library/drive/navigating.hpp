// Driving with a planner that steers by scans alone.
#pragma once

#include "drive/trip.hpp"

namespace vernier::host {

struct Piloting {
  /// This is the config's [drive].
  Value options;
  /// It limits each step.
  double time_limit;
  /// If this is true, scans give the grain of the map's cells, as an ideal sensor's do.
  bool reveals_cells;
};

/// Drives to the goal, or throws Error with the reason. The time limit is for each step.
void navigate(Trip& trip, const Instance& planner, const Piloting& piloting, CallContext& call);

}  // namespace vernier::host
