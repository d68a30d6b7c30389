// What differs for a robot whose states on a map are x, y and a heading.
#pragma once

#include "world/world.hpp"

namespace vernier::host {

/// Resolves a query whose goals may leave out their heading.
Step resolve_with_headings(const Query& query, const World& world, Context context);

/// Returns how far the robot's centre travels, whatever it turns.
double planar_length(const Path& path);
/// Returns the values of `Result::directions`.
std::vector<int> driving_directions(const Path& path);

}  // namespace vernier::host
