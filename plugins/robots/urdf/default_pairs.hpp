// Which links may touch, when no SRDF says.
#pragma once

#include <string>
#include <vernier/robot_model.hpp>

#include "lib/formats/models/allowed_collisions.hpp"

namespace vernier::models {

/// Allows the links on either side of each joint, looking past links that have no shape. With a
/// warning about the file `urdf`, it also allows those that touch at rest and in most random
/// states, as the parts of a wrist may. A pair that touches at rest alone is a true collision.
AllowedCollisionMatrix default_pairs(const RobotModel& robot, const std::string& urdf,
                                     Context context);

}  // namespace vernier::models
