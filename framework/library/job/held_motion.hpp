// The motion of the joints that a step's `hold` sets, such as a gripper's fingers.
#pragma once

#include "run/planning.hpp"

namespace vernier::host {

/// Returns, for each step, the values that the joints of its `hold` have before it. The world must
/// be as it is before the first step.
std::vector<JointValues> values_before_holds(const std::vector<Query>& steps, const World& world);

/// Proves that those joints can move straight from `before` to their new values, while the robot
/// stands in `state`. The step must be prepared. Throws `invalid_start` if they cannot.
void require_free_hold(const Query& step, StateView state, const JointValues& before,
                       Planning& runner, CallContext& call);

}  // namespace vernier::host
