// Makes the trajectory for one path: times it, shortens it in time, and proves each result.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/retime/limits.hpp"

namespace vernier::retime {

struct RetimeOptions {
  /// This is the longest time between two states, in seconds.
  double time_step;
  /// This is the exact time between the states that are returned, or 0 to leave them at the knots.
  double period;
  /// If this is true, the path may change its shape.
  bool blends;
};

/// It has the path's ends. If time runs out, it is the best that was proved.
Path make_trajectory(const Path& path, const paths::Motions& motions, const Limits& limits,
                     const RetimeOptions& options, Context context);

}  // namespace vernier::retime
