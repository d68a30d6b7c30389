// Small helpers for states.
#pragma once

#include <vernier/grid.hpp>
#include <vernier/path.hpp>

namespace vernier::host {

struct Endpoints {
  State start;
  State goal;
};

inline State to_state(StateView view) { return {view.begin(), view.end()}; }

/// Returns where a state is on a map, which is given by its first two values.
inline Point place_of(StateView state) { return {state[0], state.size() > 1 ? state[1] : 0}; }

}  // namespace vernier::host
