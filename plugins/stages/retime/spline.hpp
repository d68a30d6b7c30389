// A trajectory, made again so that its acceleration or jerk changes only at the ticks of a clock.
//
// Plain samples of a trajectory will not do for a controller: where the acceleration changes
// between two of them, the cubic through them overshoots the limit by up to two thirds. So the
// samples are taken as the control points of a uniform B-spline. The spline's velocity,
// acceleration and jerk are averages of the samples' finite differences, which are themselves
// averages of the trajectory's rates. It therefore keeps every limit that the trajectory keeps, and
// the cubic from each tick to the next is exact. It leaves straight stretches straight, and rounds
// the rest by about a sixth of the acceleration times the square of the tick.
#pragma once

#include "stages/retime/trajectory.hpp"

namespace vernier::retime {

/// Returns the spline's degree, for a trajectory that is averaged over a window. A stop must last
/// so many ticks to keep its corner sharp.
inline int spline_degree(double window) { return window > 0 ? 3 : 2; }

/// It starts at time 0, and lasts up to its degree in ticks longer than the trajectory.
class Spline {
 public:
  /// The trajectory must outlive it. `window` and `tick` are in seconds.
  Spline(const Trajectory& trajectory, double window, double tick);

  /// Returns the number of the tick at which it comes to rest at its goal.
  double last_tick() const { return last_sample_ + degree_ - 1; }
  /// Returns the instant at a whole number of ticks.
  Instant at_tick(double number) const;
  /// Returns the instant at any time, in seconds.
  Instant at(double time) const;
  /// Returns the times of the ticks at which its acceleration or jerk may change, from the first
  /// tick to the last.
  std::vector<double> knots() const;

 private:
  JointVector sample(double number) const;

  const Trajectory& trajectory_;
  double window_;
  double tick_;
  int degree_;
  /// This is the number of the first sample that is at the goal.
  double last_sample_;
};

}  // namespace vernier::retime
