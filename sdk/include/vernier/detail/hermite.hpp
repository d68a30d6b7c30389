// What a trajectory does between its states.
#pragma once

#include <vernier/path.hpp>

namespace vernier::detail {

/// Some time after one state, on the cubic that has the positions and velocities of that state and
/// the next. That is exact where acceleration or jerk is constant. Their times must differ.
inline State state_after(const Path& trajectory, std::size_t index, double time) {
  const double duration = trajectory.times[index + 1] - trajectory.times[index];
  const double done = time / duration;
  const double left = 1 - done;
  State state = interpolate(trajectory[index], trajectory[index + 1], done * done * (3 - 2 * done));
  for (std::size_t j = 0, k = index * state.size(); j < state.size(); ++j, ++k)
    state[j] += time * left *
                (left * trajectory.velocities[k] - done * trajectory.velocities[k + state.size()]);
  return state;
}

}  // namespace vernier::detail
