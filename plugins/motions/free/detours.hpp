// A second look at the path to a pose goal, when that path is a long way round.
#pragma once

#include "lib/paths/motions.hpp"
#include "motions/free/goal_states.hpp"

namespace vernier::free_motion {

/// Replaces a long detour with a quicker path to any of the goals, if it finds one. The request
/// must have no kept regions.
void reconsider_detour(Path& path, const MotionRequest& request, GoalStates& goals,
                       const paths::Motions& motions, Context context);

}  // namespace vernier::free_motion
