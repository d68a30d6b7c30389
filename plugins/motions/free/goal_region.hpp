// The poses at which a vehicle may end, when its goal has a tolerance.
//
// A vehicle aims at the exact goal, so that an error in its driving still leaves it in the region.
// It settles for another pose only if that saves a manoeuvre, or if the goal cannot be reached.
#pragma once

#include <vernier/motion.hpp>
#include <vernier/steering.hpp>

namespace vernier::free_motion {

class GoalRegion {
 public:
  /// The request and its goal must outlive the region.
  GoalRegion(const MotionRequest& request, const MotionGoal& goal)
      : request_(request), goal_(goal) {}

  /// Returns the share of the tolerances that a state uses. It is at most 1 inside the region.
  double offset_of(StateView state) const;
  /// Returns poses all over the region. The first are the best: those that are near the goal, and
  /// to which the curve from the start is short. `steering` is null for a holonomic vehicle.
  std::vector<State> poses(const Chassis& chassis, const Steering* steering) const;
  /// Tells whether a pose saves enough driving to make up for its offset.
  bool is_worth(const State& pose, const Steering* steering) const;

 private:
  double score_of(const State& pose, const Steering* steering) const;

  const MotionRequest& request_;
  const MotionGoal& goal_;
};

}  // namespace vernier::free_motion
