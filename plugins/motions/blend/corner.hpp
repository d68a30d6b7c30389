// Searches for the blends that save the most time at one corner.
#pragma once

#include <vernier/blend.hpp>
#include <vernier/kinematics.hpp>

#include "motions/blend/robot.hpp"

namespace vernier::blend {

/// Offers blends that keep to the request's limits and zone, until one is taken or few are left.
void cut_corner(const BlendRequest& request, const RobotInScene& robot, const Blender::Offer& offer,
                Context context);

}  // namespace vernier::blend
