// Turns a trajectory into the states that a stage returns.
#pragma once

#include <vernier/robot.hpp>

#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// The farthest that a curve may stray from the chords that are proved, in radians or metres.
inline constexpr double chord_error = 1e-4;

/// Throws InputError, which blames a key, for an absurd number of states.
void require_room(double count, double duration, const char* key);
void add_state(Path& path, double time, const Instant& instant);

/// There is a state at every knot, so from each to the next the acceleration is constant, or with a
/// window the jerk. They are at most `time_step` apart, and their chords follow the curve.
Path sample_at_knots(const Trajectory& trajectory, double window, double time_step,
                     const Space& space);

/// States at whole multiples of a period. The last is the first such at which the robot is at rest
/// at its goal.
Path sample_evenly(const Trajectory& trajectory, double window, double period, const Space& space);

}  // namespace vernier::retime
