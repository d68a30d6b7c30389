// Turns a trajectory into the states that a stage returns. The cubic from each state to the next is
// the curve itself, so it keeps the same limits.
#pragma once

#include <functional>
#include <vernier/robot.hpp>

#include "stages/retime/limits.hpp"
#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// A curve may stray this far from the chords between its states, in radians or metres.
inline constexpr double chord_error = 1e-4;

/// A Spacing says how far apart the states are to be, in seconds.
struct Spacing {
  /// `period` is 0 unless the states must come at a fixed rate.
  Spacing(double time_step, double period, const Path& path, const Limits& limits);

  /// Returns this spacing in the own time of a trajectory that will be played at a share of its
  /// speed.
  Spacing at_speed(double share) const;

  /// If states were closer than this, the rounding of their values would show in the cubic's rates.
  double shortest;
  double longest;
  /// This is the tick of a Spline. A fixed rate needs one, and so do knots that lie too close
  /// together.
  double tick;
  bool is_even;
};

/// Throws InputError, which blames a key, for an absurd number of states.
void require_room(double count, double duration, const char* key);
void add_state(Path& path, double time, const Instant& instant);
/// Returns a trajectory that rests for `duration` seconds, for a path that goes nowhere. With no
/// duration it has one state.
Path standing_still(const Path& path, double duration);

/// From each state to the next the acceleration is constant, or with a window the jerk. Unless the
/// states are evenly spaced, their chords follow the curve. A trajectory is needed even when time
/// has run out, so only a cancel ends this early.
Path sample(const Trajectory& trajectory, double window, const Spacing& spacing, const Space& space,
            Context context);

/// Undoes `sample` for no window. Returns nullopt unless the states are a trajectory from rest to
/// rest, whose steps have constant accelerations, and which was made for these very limits.
std::optional<Trajectory> phases_of(const Path& states, const Limits& limits);

/// Samples states that may exceed a limit a little. Slowing them afterwards would spoil their
/// spacing, so this has `make` space them for a share of their speed, until `allowed_share` accepts
/// that share. Returns the states at that speed.
Path sample_slowly_enough(const Spacing& spacing, const std::function<Path(const Spacing&)>& make,
                          const std::function<double(const Path&)>& allowed_share);

}  // namespace vernier::retime
