// The kinds of world in which a plugin is tried.
#pragma once

#include <string>
#include <vector>

#include "loader/library.hpp"

namespace vernier::host {

/// `none` is for checks that need no world, and `own` is the world of the user's config.
enum class Venue { none, grid, arm, vehicle, own };

/// Returns words such as "on a map of cells".
const char* describe(Venue venue);

/// Returns why a plugin is not for one of the sample worlds, or null if it claims that world.
const char* why_not_in(Venue venue, const Plugin& plugin);

/// Lists what no check tries of a plugin, apart from the user's own world.
std::vector<std::string> untried_of(const Plugin& plugin);

}  // namespace vernier::host
