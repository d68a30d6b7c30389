// A smooth way from one moving state to another, in two phases.
//
// Each phase has one acceleration for each joint. The change of velocity and the change of position
// are both linear in those two accelerations, so any two durations give exactly one way. Under a
// limit on jerk, each phase begins and ends with a ramp, so that the acceleration never jumps.
#pragma once

#include <array>
#include <vernier/blend.hpp>

namespace vernier::blend {

struct Instant {
  State position;
  State velocity;
  State acceleration;
};

/// These are in seconds. A ramp may last no time, and at most half of its phase.
struct PhaseTimes {
  double duration;
  double ramp;
};

class Transition {
 public:
  Transition(const Instant& from, const Instant& to, std::array<PhaseTimes, 2> phases);

  /// Tells whether the first phase keeps to one set of limits, and the second to another.
  bool is_within(const MotionLimits& first, const MotionLimits& second, const Space& space) const;
  /// Returns the transition as a trajectory, whose state `split` lies between the phases. Its
  /// states are `period` seconds apart, or if that is 0, at most `longest` seconds.
  Blend sample(double period, double longest) const;

 private:
  /// Within a piece, the acceleration changes evenly. Each phase has three pieces.
  struct Piece {
    double duration;
    /// These weigh the four accelerations, at the piece's beginning and at its end.
    std::array<double, 4> begin;
    std::array<double, 4> end;
  };

  void mix(const std::array<double, 4>& weights, State& acceleration) const;

  const Instant& from_;
  const Instant& to_;
  std::array<Piece, 6> pieces_;
  /// These are the accelerations of the start, of the two phases, and of the end.
  std::array<State, 4> accelerations_;
};

}  // namespace vernier::blend
