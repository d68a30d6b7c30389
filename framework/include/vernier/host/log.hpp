// Where warnings go.
#pragma once

#include <functional>
#include <string>

namespace vernier::host {

/// Takes each warning. It may be called from a planner's threads. If it is empty or throws, the
/// warning goes to standard error.
using Log = std::function<void(const std::string& message)>;

}  // namespace vernier::host
