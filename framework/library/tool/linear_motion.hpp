// Moves links along straight lines, by asking the solver for the poses on the way.
#pragma once

#include "tool/constrained_checker.hpp"

namespace vernier::host {

struct LinearMotion {
  /// From the start to a state that meets the goal, proved free and on the lines.
  Path path;
  std::size_t goal_index;
  /// The lines, and then the task's other constraints.
  std::vector<LinkConstraint> constraints;
};

/// Takes the nearest goal whose line can be followed to its end. Throws `no_path`, with how far the
/// lines could be followed and why not farther.
LinearMotion move_linearly(const Task& task, const World& world, const CheckedSolver& solver,
                           CallContext& call);

}  // namespace vernier::host
