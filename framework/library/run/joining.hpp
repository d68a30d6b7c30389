// Joins the paths of steps that follow one another.
#pragma once

#include <vernier/host/query.hpp>
#include <vernier/path.hpp>

namespace vernier::host {

/// Appends a path that begins where `whole` ends. Throws `invalid_path` if only one of the two is
/// timed, or if the velocity would jump between them.
void append_path(Path& whole, const Path& next);

/// Appends a part's path and stretches to a result, whose path may be empty, and adds up the
/// figures of their stages. Throws as `append_path` does.
void append_result(Result& whole, Result part);

}  // namespace vernier::host
