// Turns a query's start and goal into states that a planner can trust.
#pragma once

#include <string>

#include "run/world.hpp"

namespace vernier::host {

/// A state may lie this far outside a joint's limits, as values read from a real arm do.
inline constexpr double limit_tolerance = 1e-4;

struct Ends {
  State start;
  State goal;
};

/// Finds the two states, with each wrapping joint's goal on the turn nearest the start. Throws
/// `invalid_query` for a wrong count or name.
Ends resolve_ends(const Query& query, const Environment& environment);

/// Throws `invalid_start` or `invalid_goal` for an end that is blocked or outside the limits.
void require_free(const Ends& ends, const Environment& environment, Call& call);

/// For a query that found no path: words to add to its message when a revolute joint could take the
/// goal's pose a whole turn nearer to the start. Otherwise nothing.
std::string hint_at_other_turn(const Ends& ends, const Environment& environment, Call& call);

/// The value for a joint, whose name may be in another letter case.
std::optional<double> find_value(const JointValues& values, const std::string& joint);

/// The first joint that is outside its limits, or null.
const Joint* joint_past_limit(StateView state, const Space& space,
                              double tolerance = limit_tolerance);

/// "(1, 2.5)".
std::string spell_state(StateView state);

}  // namespace vernier::host
