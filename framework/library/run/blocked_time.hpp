// Finds when a stored trajectory stops being free, after the world has changed.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Works as Pipeline::first_blocked_time does.
std::optional<double> first_blocked_time(const Path& trajectory, double from, const World& world,
                                         CallContext& call);

}  // namespace vernier::host
