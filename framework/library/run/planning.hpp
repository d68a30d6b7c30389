// The runner behind `vernier plan`.
#pragma once

#include "run/runner.hpp"

namespace vernier::host {

/// Throws Error.
std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks);

}  // namespace vernier::host
