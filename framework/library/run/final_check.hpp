// The host's own judgement of a path. It trusts no planner and no stage.
#pragma once

#include <optional>
#include <string>

#include "run/constrained_checker.hpp"

namespace vernier::host {

/// Throws `invalid_path`, with a fault that one of these functions has returned.
[[noreturn]] void refuse_path(const Plugin& author, const std::string& fault);

/// Holds a path to its form: finite, inside the limits, from the start and, unless
/// `may_stop_short`, to the goal. Ends that are off by rounding are made exact. Returns the fault,
/// as words to follow the path's name.
std::optional<std::string> check_form(Path& path, const Endpoints& ends, const Space& space,
                                      bool may_stop_short = false);

/// Holds the end of a path to a goal's poses, if it has any. Returns the fault in the same way.
std::optional<std::string> check_poses(StateView end, const MotionGoal& goal, const World& world);

/// Proves every motion to meet the constraints, if there are any, and has the checker prove it
/// free. For a trajectory, whose times must have passed, it then proves the same of the cubics
/// between the states. Returns the fault in the same way.
std::optional<std::string> check_motions(const Path& path, const World& world,
                                         const ConstrainedChecker* constraints, CallContext& call);

}  // namespace vernier::host
