// Reads a query's `through`.
#pragma once

#include <vernier/host/query.hpp>

#include "config/config_node.hpp"

namespace vernier::host {

/// Takes a list of poses or of rows of numbers, a file's path, or a table that holds either. Throws
/// InputError.
ToolPath read_tool_path(const ConfigNode& through);

}  // namespace vernier::host
