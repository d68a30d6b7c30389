// GrowingGoal presents a goal set to OMPL.
#pragma once

#include <ompl/base/ScopedState.h>
#include <ompl/base/goals/GoalLazySamples.h>

#include <mutex>
#include <vernier/goal_set.hpp>

#include "planners/ompl/bridge.hpp"

namespace vernier::ompl_planner {

inline ob::ScopedState<> state_of(StateView values, const ob::SpaceInformationPtr& space) {
  ob::ScopedState<> state(space);
  std::ranges::copy(values, values_of(state.get(), values.size()).begin());
  return state;
}

/// GoalLazySamples lets its list grow while a planner reads it. Its sampling thread is not used,
/// because the same seed would then give different paths.
class GrowingGoal final : public ob::GoalLazySamples {
 public:
  GrowingGoal(const ob::SpaceInformationPtr& space, const Path& first)
      : GoalLazySamples(space, {}, false) {
    add(first);
  }

  /// Call this on each iteration of a planner, from any thread. Every 32nd call draws more goals.
  void grow(GoalSet& goals, Context context) {
    constexpr std::size_t turns_per_goal = 32;
    const std::scoped_lock lock(growing_);
    if (++turns_ % turns_per_goal != 0 || goals.ends_at(getStateCount())) return;
    add(goals.draw(getStateCount(), context));
  }

 private:
  void add(const Path& goals) {
    for (std::size_t i = 0; i < goals.size(); ++i) addState(state_of(goals[i], si_).get());
  }

  std::mutex growing_;
  std::size_t turns_ = 0;
};

}  // namespace vernier::ompl_planner
