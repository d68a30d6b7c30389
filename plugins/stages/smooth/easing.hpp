// Makes the curvature of a vehicle's path continuous.
//
// Around each step in curvature, the path is cut into short arcs, and their curvatures are
// averaged. That turns the step into a ramp, which is a clothoid, and moves the rest of the path a
// little. So the stretch is then bent until it meets the path again. At a stop, the wheels may turn
// at will.
#pragma once

#include "lib/paths/motions.hpp"

namespace vernier::smooth {

/// `sharpness` is the most that the curvature may change in a unit of length. A step for which
/// there is no room stays, and is counted as `curvature_steps`.
Path ease_steering(const Path& path, const paths::Motions& motions, double sharpness,
                   Context context);

}  // namespace vernier::smooth
