// The runner behind `vernier drive`.
#pragma once

#include "run/runner.hpp"

namespace vernier::host {

/// Takes [map] as the true world. Throws Error.
std::unique_ptr<LocalRunner> make_driving(CheckedConfig config, Hooks hooks);

}  // namespace vernier::host
