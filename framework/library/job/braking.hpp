// The stop of a robot that is moving. The motion `blend` offers stops, and the host proves one.
#pragma once

#include "run/planning.hpp"

namespace vernier::host {

/// Returns a proved stop from the step's start. The runner must have begun that step last. A robot
/// that steers brakes on an arc, which the last stage times. Throws Error if no stop is free.
Path find_stop(const Step& step, const JointRates& rates, Planning& runner, CallContext& call);

}  // namespace vernier::host
