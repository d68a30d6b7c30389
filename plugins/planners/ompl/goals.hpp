// A goal set, as OMPL sees it.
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

/// The base class is the one whose list may grow while a planner reads it. Its own sampling thread
/// is not used, since then a seed would not repeat a path.
class GrowingGoal final : public ob::GoalLazySamples {
 public:
  GrowingGoal(const ob::SpaceInformationPtr& space, const Path& first)
      : GoalLazySamples(space, {}, false) {
    add(first);
  }

  /// For each turn of a planner, on any thread. Now and then, it draws from the set.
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
