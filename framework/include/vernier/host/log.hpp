// This header says where a pipeline's warnings go.
#pragma once

#include <functional>
#include <string>

namespace vernier::host {

/// A Log receives each warning, and may be called from a planner's threads. If the Log is empty or
/// throws, the warning goes to standard error.
using Log = std::function<void(const std::string& message)>;

}  // namespace vernier::host
