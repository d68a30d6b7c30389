// A motion from rest to rest as phases of constant acceleration, and its moving average.
//
// Averaging over a window of time T is what limits jerk. The average of velocities, or of
// accelerations, keeps within any convex bound that they keep to, and the average's jerk is
// (a(t + T/2) - a(t - T/2)) / T. So a window of 2 a_max / j_max suffices for any trajectory, and
// makes it last longer by T. It leaves straight stretches straight, and rounds the rest a little.
#pragma once

#include <span>
#include <vector>

#include "stages/retime/joint_vector.hpp"

namespace vernier::retime {

/// An Instant says where a robot is, and how it is moving.
struct Instant {
  JointVector position;
  JointVector velocity;
  JointVector acceleration;
};

inline Instant rest_at(const JointVector& position) {
  return {position, JointVector(position.size()), JointVector(position.size())};
}

struct Phase {
  Instant start;
  double duration = 0;
  /// This is the number of the shortcut that made the phase, counted from 1, or 0 if none did.
  std::size_t tag = 0;

  JointVector position_after(double time) const {
    return JointVector(start.position)
        .add(time, start.velocity)
        .add(time * time / 2, start.acceleration);
  }
  JointVector velocity_after(double time) const {
    return JointVector(start.velocity).add(time, start.acceleration);
  }
  /// Returns the part of this phase between two times after its start.
  Phase part(double from, double to) const {
    return {{position_after(from), velocity_after(from), start.acceleration}, to - from, tag};
  }
};

class Trajectory {
 public:
  /// Each phase must begin as the last has ended, and the last must end at rest at `goal`.
  Trajectory(std::vector<Phase> phases, StateView goal);

  const std::vector<Phase>& phases() const { return phases_; }
  const JointVector& goal() const { return goal_; }
  double duration() const { return starts_.back(); }
  double start_of(std::size_t phase) const { return starts_[phase]; }
  /// Returns the phase in progress, or the nearest if none is. There must be one.
  std::size_t phase_at(double time) const;

  /// Returns the average over a window centred on a time, which may be of no width. Before and
  /// after the phases, the robot is at rest.
  Instant at(double time, double window = 0) const;
  /// Returns the position alone, which is quicker.
  JointVector position_at(double time, double window) const;
  /// Returns the average's jerk, between two knots. The window must have some width.
  JointVector jerk_at(double time, double window) const;

  /// Returns the instants at which the average's jerk changes, or with no window its acceleration,
  /// in order. The first and the last are where it begins and ends.
  std::vector<double> knots(double window) const;

  /// Returns the same motion, at a share of its speed.
  Trajectory slowed(double share) const;

  /// Puts other phases in place of `count` of them, and returns those.
  std::vector<Phase> replace(std::size_t first, std::size_t count, std::span<const Phase> others);

 private:
  /// Calls `visit(start, begin, end)`, with its first instant and times since then, for each phase
  /// or rest in a window.
  template <class Visit>
  void for_each_overlap(double from, double to, const Visit& visit) const;
  void find_starts(std::size_t first);

  std::vector<Phase> phases_;
  JointVector goal_;
  /// This holds the time at which each phase begins, and then the time at which the last one ends.
  std::vector<double> starts_{0};
};

}  // namespace vernier::retime
