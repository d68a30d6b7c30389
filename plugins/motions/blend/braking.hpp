// Brings a moving robot to rest.
//
// The plainest stop slows all the joints together, along a straight line. If that is blocked, the
// robot first swerves for a while with some other acceleration, and then stops in the same way.
#pragma once

#include <vernier/blend.hpp>

#include "motions/blend/robot.hpp"

namespace vernier::blend {

/// Works as Blender::stop does.
void offer_stops(const Instant& start, const MotionLimits& limits, const RobotInScene& robot,
                 const Blender::Offer& offer, Context context);

}  // namespace vernier::blend
