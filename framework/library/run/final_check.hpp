// The host's own judgement of a path. It trusts no planner and no stage.
#pragma once

#include <optional>
#include <string>

#include "run/constrained_checker.hpp"

namespace vernier::host {

/// Throws `invalid_path`, with a fault that one of these functions has returned.
[[noreturn]] void refuse_path(const Plugin& author, const std::string& fault);
/// Does the same, and leaves the path's states in `call`, for the result.
[[noreturn]] void refuse_path(const Plugin& author, const std::string& fault, const Path& path,
                              CallContext& call);

/// Returns the goal state that is nearest to a path's end.
State nearest_goal(const Path& goals, const Path& path, const Space& space);

/// Holds a path to its form: finite, inside the limits, from the start and, unless
/// `may_stop_short`, to the goal. Ends that are off by rounding are made exact. Returns the fault,
/// as words to follow the path's name.
std::optional<std::string> check_form(Path& path, const Endpoints& ends, const Space& space,
                                      bool may_stop_short = false);

/// Holds the end of a path to a goal's poses, if it has any. Returns the fault in the same way.
std::optional<std::string> check_poses(StateView end, const MotionGoal& goal, const World& world);

/// These two judge the motions of a well-formed path, and return the fault in the same way. The
/// steering may be null. `check_free` throws as the checker does.
std::optional<std::string> check_steering(const Path& path, const Steering* steering);
std::optional<std::string> check_free(const Path& path, Object checker, Context context);

/// Proves every motion to meet the constraints, if there are any, and has the checker prove it
/// free. For a trajectory, whose times must have passed, it then proves the same of the cubics
/// between the states. Returns the fault in the same way.
std::optional<std::string> check_motions(const Path& path, const World& world,
                                         const ConstrainedChecker* constraints, CallContext& call);

}  // namespace vernier::host
