// This header defines states, and paths through states.
#pragma once

#include <vernier/abi/planner.h>

#include <cstddef>
#include <span>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier {

/// A state has one value for each joint. A round robot in the plane has x and y.
using State = std::vector<double>;
using StateView = std::span<const double>;

inline Point to_point(StateView state) { return {state[0], state[1]}; }

/// States is a view of `count` states that lie one after another in memory.
struct States {
  const double* values = nullptr;
  std::size_t count = 0;
  std::size_t dimension = 0;

  StateView operator[](std::size_t index) const { return {values + index * dimension, dimension}; }
};

/// A Path is a series of straight motions between states. A trajectory also has a time in seconds
/// for each state, and velocities and accelerations that are laid out like `values`.
struct Path {
  std::size_t dimension = 0;
  std::vector<double> values{};
  std::vector<double> times{};
  std::vector<double> velocities{};
  std::vector<double> accelerations{};

  std::size_t size() const { return dimension == 0 ? 0 : values.size() / dimension; }
  bool empty() const { return values.empty(); }
  States states() const { return {values.data(), size(), dimension}; }
  StateView operator[](std::size_t index) const { return {&values[index * dimension], dimension}; }
  StateView front() const { return (*this)[0]; }
  StateView back() const { return (*this)[size() - 1]; }
  /// These two are for a trajectory.
  StateView velocity(std::size_t index) const {
    return {&velocities[index * dimension], dimension};
  }
  StateView acceleration(std::size_t index) const {
    return {&accelerations[index * dimension], dimension};
  }

  /// Appends a state, which must not be a view into this path.
  void add(StateView state) {
    dimension = state.size();
    values.insert(values.end(), state.begin(), state.end());
  }
  void add(Point point) {
    dimension = 2;
    values.push_back(point.x);
    values.push_back(point.y);
  }
};

inline State interpolate(StateView from, StateView to, double fraction) {
  State state(from.size());
  for (std::size_t i = 0; i < state.size(); ++i) state[i] = from[i] + fraction * (to[i] - from[i]);
  return state;
}

}  // namespace vernier
