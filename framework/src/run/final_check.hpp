// The host's own judgement of a path. It trusts no planner and no stage.
#pragma once

#include <optional>
#include <string>

#include "run/ends.hpp"

namespace vernier::host {

/// Holds a path to its form: finite, inside the limits, from the start and, unless
/// `may_stop_short`, to the goal. Ends that are off by rounding are made exact. Returns the fault,
/// as words to follow the path's name.
std::optional<std::string> check_form(Path& path, const Ends& ends, const Space& space,
                                      bool may_stop_short = false);

/// Has the checker prove every motion. Returns the fault in the same way.
std::optional<std::string> check_motions(const Path& path, const Environment& environment,
                                         Call& call);

/// The exact integral of cell cost along a free path, or its length in a 3-D scene. Infinite when
/// it crosses a blocked cell after all.
double path_cost(const Path& path, double length, const Environment& environment);

}  // namespace vernier::host
