// Goes on after a free motion's first answer, for a better final result.
//
// Most attempts run the planner and the stages afresh between the answer's ends, with a seed of
// their own. The others give the best result to the last stage once more. So this works with any
// planner, and judges what the user will get.
#pragma once

#include "run/planning_chain.hpp"

namespace vernier::host {

struct Improvement {
  const World& world;
  const SpeedLimits& speeds;
  double seconds;
  const Hooks& hooks;
  const std::atomic<bool>* cancelled;
};

/// Replaces a result's path and stages with the best that the chains find, each on a thread of its
/// own. The contacts at the path's ends must be allowed. Throws Error only if it is cancelled, or
/// if a plugin fails.
void improve_result(std::span<PlanningChain* const> chains, const Improvement& improvement,
                    CallContext& call, Result& result);

}  // namespace vernier::host
