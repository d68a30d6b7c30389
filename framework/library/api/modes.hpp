// The two ways to answer a query.
#pragma once

#include "drive/driving.hpp"
#include "job/job_runner.hpp"

namespace vernier::host {

enum class Mode { plan, drive };

inline std::unique_ptr<LocalRunner> make_runner(Mode mode, CheckedConfig config, Hooks hooks) {
  return (mode == Mode::plan ? make_planning : make_driving)(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
