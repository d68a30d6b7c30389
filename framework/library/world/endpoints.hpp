// Turns a query's start and goal, in whatever form they were given, into states.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vernier/host/query.hpp>
#include <vernier/robot.hpp>

#include "world/states.hpp"
#include "world/step.hpp"

namespace vernier::host {

/// A state may lie this far outside a joint's limits, as values read from a real arm do.
inline constexpr double limit_tolerance = 1e-4;

enum class End { start, goal };
inline const char* name_of(End end) { return end == End::start ? "start" : "goal"; }

/// Throws `invalid_start` or `invalid_goal`. The cause follows "the start" or "the goal".
[[noreturn]] void refuse_end(End end, const std::string& cause);

/// Whether a query leaves this end out.
inline bool is_absent(const Endpoint& end) {
  const auto* state = std::get_if<State>(&end);
  return state != nullptr && state->empty();
}

/// These two throw `invalid_query` for a wrong count or name. The step's goals that are poses are
/// left empty, for the world to fill in.
State resolve_state(const Endpoint& given, End end, const Space& space);
Step resolve_endpoints(const Query& query, const Space& space);
/// Gives a step the query's velocity and acceleration at the start. It throws in the same way.
void resolve_start_motion(const Query& query, const Space& space, Step& step);

/// Finds the value for a joint, whose name may be in another letter case.
std::optional<double> find_value(const JointValues& values, const std::string& joint);
/// Finds the value under the first of several names that has one.
std::optional<double> find_any(const JointValues& values, std::span<const char* const> names);

/// Returns nullopt unless a longitude and a latitude are named, and x and y are not.
std::optional<Point> find_lon_lat(const JointValues& values);

/// Moves each value that is outside its joint's limits to the nearer limit.
void clamp_to_limits(std::span<double> state, const Space& space);

/// Writes a state for a message, as in "(1, 2.5)".
std::string spell_state(StateView state);

}  // namespace vernier::host
