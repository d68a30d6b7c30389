// Moves links along straight lines, by asking the solver for the poses on the way.
#pragma once

#include <vernier/motion.hpp>

namespace vernier::linear {

/// Takes the nearest goal whose lines can be followed to their end. Throws `no_path`, with how far
/// the lines could be followed and why not farther. `collisions` is the checker without the
/// request's kept regions.
MotionResult follow_lines(const MotionRequest& request, const Arm& arm, const Checker& collisions,
                          Context context);

}  // namespace vernier::linear
