// The figures that a benchmark takes itself, so that they mean the same for every planner.
#pragma once

#include <optional>
#include <string_view>

#include "run/runner.hpp"

namespace vernier::host {

/// Every run whose worker answered has this figure.
inline constexpr const char* states_checked = "states_checked";

/// Says whether a figure measures a path, so that a run without it has no value for it. Any other
/// figure is a counter, and is 0 until something adds to it.
inline bool measures_path(std::string_view figure) {
  return figure == "duration_s" || figure == "first_path_s" || figure == "clearance" ||
         figure.starts_with("least_");
}

/// Runs a query, and adds `states_checked`, `motions_checked`, `first_path_s`, `duration_s` and
/// perhaps `clearance` to its figures, wherever they apply. None of this counts towards the
/// result's time.
Result run_and_measure(LocalRunner& runner, const Query& query, std::optional<std::uint64_t> seed,
                       bool with_clearance);

}  // namespace vernier::host
