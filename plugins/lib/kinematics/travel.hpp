// How far apart two postures of an arm are, measured in time.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vernier/kinematics.hpp>

namespace vernier::kinematics {

/// A joint with no limit on its speed is taken to cover a unit of length in a second.
inline double top_speed(const Joint& joint) {
  return joint.max_velocity > 0 ? joint.max_velocity : 1 / joint.weight;
}

/// Returns the seconds that the slowest joint takes at full speed. A tenth of every joint's time is
/// added, so that of two equally quick motions the one that moves less is nearer.
inline double travel_time(const Space& space, StateView from, StateView to) {
  double slowest = 0;
  double sum = 0;
  for (std::size_t j = 0; j < from.size(); ++j) {
    const double seconds = std::abs(to[j] - from[j]) / top_speed(space.joints[j]);
    slowest = std::max(slowest, seconds);
    sum += seconds;
  }
  return slowest + sum / 10;
}

inline double travel_time(const Space& space, const Path& path) {
  double sum = 0;
  for (std::size_t i = 1; i < path.size(); ++i) sum += travel_time(space, path[i - 1], path[i]);
  return sum;
}

/// Lists a state and the others within the limits that differ from it by whole turns. If there are
/// very many, it keeps those nearest to `near`.
inline std::vector<State> whole_turns_of(const Arm& arm, const State& state, StateView near) {
  constexpr std::size_t most = 64;
  std::vector<State> states{state};
  for (std::size_t j = 0; j < state.size(); ++j) {
    const std::size_t so_far = states.size();
    for (const int turns : {-1, 1, -2, 2}) {
      const double value = state[j] + turns * 2 * std::numbers::pi;
      if (!arm.is_periodic(j) || value < arm.space().joints[j].lower ||
          value > arm.space().joints[j].upper)
        continue;
      for (std::size_t i = 0; i < so_far; ++i) states.emplace_back(State(states[i]))[j] = value;
    }
    if (states.size() <= most) continue;
    std::ranges::stable_sort(states, {},
                             [&](const State& each) { return arm.space().distance(each, near); });
    states.resize(most);
  }
  return states;
}

}  // namespace vernier::kinematics
