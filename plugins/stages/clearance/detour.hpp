// Leads a path round a gap that is too narrow, which no pushing can widen.
#pragma once

#include "lib/paths/motions.hpp"
#include "stages/clearance/requirement.hpp"

namespace vernier::clearance {

/// Replaces the path's narrowest stretch with two straight motions through a random state that have
/// the room. Returns nullopt if the path has no such stretch, or if no short detour is found.
std::optional<Path> go_round(const Path& path, const Gauge& gauge, const Requirement& requirement,
                             const paths::Motions& motions, Context context);

}  // namespace vernier::clearance
