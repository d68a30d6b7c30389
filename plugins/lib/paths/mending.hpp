// Mends a path that was only sampled, where it grazes an obstacle between two samples.
#pragma once

#include "lib/base/random.hpp"
#include "lib/paths/motions.hpp"

namespace vernier::paths {

/// Proves `path`, and adds a waypoint a little aside from each contact that the proof finds. `free`
/// is a free path nearby, which hints at the side. Returns whether `path` is then proved.
bool mend(Path& path, const Path& free, const Motions& motions, Screening& screening,
          base::QuickRandom& random, Context context);

}  // namespace vernier::paths
