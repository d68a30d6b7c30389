// The runner behind `vernier plan`, which plans single queries and whole jobs.
#pragma once

#include "run/runner.hpp"

namespace vernier::host {

/// Throws Error.
std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks);

}  // namespace vernier::host
