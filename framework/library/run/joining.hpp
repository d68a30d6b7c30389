// Joins the paths of steps that follow one another.
#pragma once

#include <vernier/path.hpp>

namespace vernier::host {

/// Appends a path that begins where `whole` ends. Throws `invalid_path` if only one of the two is
/// timed, or if the velocity would jump between them.
void append_path(Path& whole, const Path& next);

}  // namespace vernier::host
