// Searches for the blends that save the most time at one corner.
#pragma once

#include <vernier/blend.hpp>
#include <vernier/kinematics.hpp>

namespace vernier::blend {

/// Offers blends that keep to the request's limits and zone, until one is taken or few are left.
void cut_corner(const BlendRequest& request, const Arm& arm, const Blender::Offer& offer,
                Context context);

}  // namespace vernier::blend
