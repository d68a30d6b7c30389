// Shortens the path of a vehicle that steers, by curves that it can drive.
#pragma once

#include "lib/paths/motions.hpp"

namespace vernier::shortcut {

/// Tries the best curve between random pairs of states. The result is proved free, costs no more,
/// and has no more reversing or changes of direction.
Path shorten_by_curves(const Path& path, const paths::Motions& motions, std::int64_t attempts,
                       Context context);

}  // namespace vernier::shortcut
