// The host's side of `robot.escape`. The motion `escape` finds the way out, and this checks it.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Returns the end of a straight motion out of the inflation, if the step starts in it and the
/// config allows that. Throws `invalid_path` if the motion does not lead away from obstacles.
std::optional<State> find_way_out(const Step& step, const World& world, CallContext& call);

/// Throws `invalid_start` as the world does, with advice if the start is only in the inflation.
void require_valid_start(const Step& step, const World& world, CallContext& call);

}  // namespace vernier::host
