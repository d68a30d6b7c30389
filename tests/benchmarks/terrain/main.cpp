// bench_terrain [--full] [EXPERIMENT]...
#include <fmt/core.h>

#include <set>

#include "experiments.hpp"

int main(int argc, char** argv) {
  using namespace vernier::terrain;
  struct Experiment {
    std::string name;
    void (*run)(bool full);
    bool needs_data;
  };
  const std::vector<Experiment> experiments{{"field", expand_field, true},
                                            {"repair", time_repairs, true},
                                            {"split", split_cells, false},
                                            {"traverse", traverse, true},
                                            {"long", long_drive, true}};

  std::set<std::string> names(argv + 1, argv + argc);
  const bool full = names.erase("--full") > 0;
  for (const std::string& name : names) {
    if (std::ranges::count(experiments, name, &Experiment::name) == 0) {
      fmt::print(stderr, "usage: bench_terrain [--full] [field|repair|split|traverse|long]...\n");
      return 2;
    }
  }
  for (const Experiment& experiment : experiments) {
    if (!names.empty() && !names.contains(experiment.name)) continue;
    fmt::print("\n== {} ==\n", experiment.name);
    if (experiment.needs_data && !vernier::test::has_data()) {
      fmt::print("skipped: VERNIER_DATA is not set\n");
      continue;
    }
    try {
      experiment.run(full);
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}: {}\n", experiment.name, error.what());
      return 1;
    }
    std::fflush(stdout);
  }
}
