// The host's own judgement of a path. It trusts no planner and no stage.
#pragma once

#include <optional>
#include <string>

#include "world/world.hpp"

namespace vernier::host {

/// Holds a path to its form: finite, inside the limits, from the start and, unless
/// `may_stop_short`, to the goal. Ends that are off by rounding are made exact. Returns the fault,
/// as words to follow the path's name.
std::optional<std::string> check_form(Path& path, const Endpoints& ends, const Space& space,
                                      bool may_stop_short = false);

/// Has the checker prove every motion. Returns the fault in the same way.
std::optional<std::string> check_motions(const Path& path, const World& world, CallContext& call);

}  // namespace vernier::host
