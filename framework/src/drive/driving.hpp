// The runner behind `vernier drive`.
#pragma once

#include "run/runner.hpp"

namespace vernier::host {

/// Takes [map] as the true world. Throws Error.
std::unique_ptr<Runner> make_driving(Settings settings, Hooks hooks);

enum class Mode { plan, drive };

inline std::unique_ptr<Runner> make_runner(Mode mode, Settings settings, Hooks hooks) {
  return (mode == Mode::plan ? make_planning : make_driving)(std::move(settings), std::move(hooks));
}

}  // namespace vernier::host
