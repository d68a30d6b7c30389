// Measures a trajectory from its positions, velocities and times, as a controller would follow it.
#pragma once

#include <algorithm>
#include <cmath>
#include <vernier/path.hpp>

namespace vernier::test {

/// On the cubic that has the positions and velocities of the two states around a time. Before and
/// after the trajectory, the robot is at rest.
inline State position_at(const Path& path, double time) {
  const auto next =
      static_cast<std::size_t>(std::ranges::upper_bound(path.times, time) - path.times.begin());
  if (next == 0 || next == path.size()) {
    const StateView end = next == 0 ? path.front() : path.back();
    return {end.begin(), end.end()};
  }
  const double step = path.times[next] - path.times[next - 1];
  const double s = (time - path.times[next - 1]) / step;
  State state;
  for (std::size_t j = 0; j < path.dimension; ++j) {
    const double from = path[next - 1][j];
    const double leaving = step * path.velocities[(next - 1) * path.dimension + j];
    const double arriving = step * path.velocities[next * path.dimension + j];
    state.push_back(from + (path[next][j] - from) * s * s * (3 - 2 * s) +
                    leaving * s * (1 - s) * (1 - s) - arriving * s * s * (1 - s));
  }
  return state;
}

/// Positions at even times, from a little before the trajectory to a little after it.
inline Path dense_positions(const Path& path, double step) {
  Path dense;
  const int count = static_cast<int>(path.times.back() / step);
  for (int i = -3; i < count + 5; ++i) dense.add(position_at(path, i * step));
  return dense;
}

/// The rates of change between rows that are `step` seconds apart.
inline Path differences(const Path& rows, double step) {
  Path rates{rows.dimension};
  for (std::size_t i = rows.dimension; i < rows.values.size(); ++i)
    rates.values.push_back((rows.values[i] - rows.values[i - rows.dimension]) / step);
  return rates;
}

/// For each joint, the greatest magnitude of one derivative: 1 is velocity, and 3 is jerk.
inline State peaks(const Path& path, int derivative, double step = 1e-3) {
  Path rows = dense_positions(path, step);
  for (int i = 0; i < derivative; ++i) rows = differences(rows, step);
  State most(path.dimension);
  for (std::size_t i = 0; i < rows.values.size(); ++i)
    most[i % most.size()] = std::max(most[i % most.size()], std::abs(rows.values[i]));
  return most;
}

}  // namespace vernier::test
