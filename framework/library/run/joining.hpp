// Joins the paths of steps that follow one another.
#pragma once

#include <vernier/host/query.hpp>

namespace vernier::host {

/// Appends a path that begins where `whole` ends. Throws `invalid_path` if only one of the two is
/// timed, or if the velocity would jump between them.
void append_path(Path& whole, const Path& next);

/// Adds a solved step to the result of the steps before it, which may be none. Throws as
/// `append_path` does, or `invalid_query` if the step begins somewhere else.
void append_step(Result& whole, Result step);

}  // namespace vernier::host
