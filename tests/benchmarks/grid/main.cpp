// bench_grid [EXPERIMENT]... [--full]
#include <fmt/format.h>

#include <array>
#include <string_view>

#include "measure.hpp"

namespace {

using namespace vernier::grid_bench;

struct Experiment {
  std::string_view name;
  void (*run)(bool full);
  bool needs_data;
};

// Those that measure memory come first, while this process, which their children copy, is small.
constexpr std::array experiments{
    Experiment{"large", large_maps, false},         Experiment{"changes", endless_changes, false},
    Experiment{"lengths", published_lengths, true}, Experiment{"boost", against_boost, true},
    Experiment{"boundary", boundary_cost, true},    Experiment{"offices", offices, true},
    Experiment{"costmaps", costmaps, true},         Experiment{"clearances", clearances, true},
    Experiment{"vehicles", vehicles, true},         Experiment{"live", live_loops, true},
    Experiment{"parking", parking, true},           Experiment{"slits", slits, true}};

}  // namespace

int main(int argc, char** argv) try {
  const auto selection =
      vernier::test::select_experiments({argv + 1, argv + argc}, experiments, &Experiment::name);
  if (!selection) {
    fmt::print(stderr, "usage: bench_grid [--full]");
    for (const Experiment& known : experiments) fmt::print(stderr, " [{}]", known.name);
    fmt::print(stderr, "\n");
    return 2;
  }
  for (const Experiment& experiment : experiments) {
    if (!selection->includes(experiment.name)) continue;
    if (experiment.needs_data && !vernier::test::has_data()) {
      fmt::print("\n{}: skipped, as VERNIER_DATA is not set\n", experiment.name);
    } else {
      experiment.run(selection->full);
    }
    std::fflush(stdout);
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_grid: {}\n", error.what());
  return 1;
}
