// bench_terrain [--full] [EXPERIMENT]...
#include <fmt/format.h>

#include "experiments.hpp"

int main(int argc, char** argv) {
  using namespace vernier::terrain;
  struct Experiment {
    std::string name;
    void (*run)(bool full);
    bool needs_data;
  };
  const std::vector<Experiment> experiments{
      {"field", expand_field, true},     {"repair", time_repairs, true},
      {"split", split_cells, false},     {"traverse", traverse, true},
      {"long", long_drive, true},        {"corridor", plan_in_corridors, true},
      {"slopes", directed_slopes, true}, {"grass", compare_with_grass, true}};

  const auto selection =
      vernier::test::select_experiments({argv + 1, argv + argc}, experiments, &Experiment::name);
  if (!selection) {
    fmt::print(stderr,
               "usage: bench_terrain [--full] "
               "[field|repair|split|traverse|long|corridor|slopes|grass]...\n");
    return 2;
  }
  for (const Experiment& experiment : experiments) {
    if (!selection->includes(experiment.name)) continue;
    fmt::print("\n== {} ==\n", experiment.name);
    if (experiment.needs_data && !vernier::test::has_data()) {
      fmt::print("skipped: VERNIER_DATA is not set\n");
      continue;
    }
    try {
      experiment.run(selection->full);
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}: {}\n", experiment.name, error.what());
      return 1;
    }
    std::fflush(stdout);
  }
}
