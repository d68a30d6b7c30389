// Linear segments with parabolic blends, from rest to rest.
//
// A corner is rounded where the checker proves the blend free and it costs no more; at any other
// the robot stops. Acceleration is constant from each state to the next, so the limits hold exactly
// between the states too.
#pragma once

#include "common/motions/motions.hpp"
#include "stages/retime/limits.hpp"

namespace vernier::retime {

/// The states are at most `time_step` apart. With `blends` off the path keeps its exact shape.
Path make_trajectory(const Path& path, const Motions& motions, const Limits& limits,
                     double time_step, bool blends, Context context);

}  // namespace vernier::retime
