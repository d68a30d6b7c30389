// Carries out runs in worker processes.
#pragma once

#include <functional>
#include <vector>

#include "bench/experiment.hpp"

namespace vernier::host {

/// Sets up each planner once, so that a fault in the config is reported before any run. Throws
/// InputError; a plugin that fails is left to fail its own rows. Returns the versions of Vernier
/// and of the plugins.
std::vector<std::string> vet_planners(const Experiment& experiment, const Hooks& hooks);
/// Does the same, and also loads every other map. One planner at least must take each.
void vet_planners_and_maps(const Experiment& experiment, const Hooks& hooks);

/// Does the runs with these indices, `jobs` at a time, until the hooks' interrupt is set.
void execute(const Experiment& experiment, const std::vector<std::size_t>& indices,
             std::size_t jobs, const Hooks& hooks, const std::function<void(Row)>& finished);

}  // namespace vernier::host
