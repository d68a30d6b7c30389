// The sensor roadmap on real maps.
//
//   bench_roadmap [scanners] [people] [goals] [compare] [steps] [--full]
//
// scanners Fields of view of 70, 180 and 270 degrees, on 20 trips a map, or 100 with --full.
// people   The same among ten people, with 1% drift.
//
// The others use an ideal sensor:
// goals    The default mode on 100 random trips a map: each with no roadmap, the same with 1% range
//          noise, and all with one roadmap that lasts.
// compare  The default mode, the paper's and dstar_lite on 10 of those trips, or all with --full.
// steps    The processor time of a step, on a roadmap and on one ten times its size.
#include <fmt/format.h>

#include <cstdio>
#include <ctime>
#include <filesystem>
#include <optional>
#include <string>

#include "roadmap/random_trips.hpp"
#include "scanners.hpp"
#include "support/benchmark.hpp"

namespace vernier::test {
namespace {

constexpr unsigned trip_seed = 2024;
const std::string default_mode = "plugin = 'sensor_roadmap'\n";

/// The CPU time of the whole process, where cpu_seconds() counts one thread.
double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct Contender {
  const char* name;
  std::string planner;
  bool keeps_roadmap = false;
};

void print_row(const RealMap& map, const Contender& contender,
               const std::vector<RandomTrip>& trips) {
  const host::Config config = map.config(contender.planner).with("sensor.ideal=true");
  std::optional<host::Simulation> robot;
  std::vector<double> ratios;
  double memory = 0;
  double planning = 0;
  double steps = 0;
  double pauses = 0;
  int touches = 0;
  for (const RandomTrip& trip : trips) {
    if (!robot || !contender.keeps_roadmap) robot.emplace(config, quiet);
    host::Result result;
    memory = std::max(memory, peak_growth_kib([&] { result = robot->drive(trip.query); }) / 1000);
    if (result.solved()) ratios.push_back(result.length / trip.optimum);
    touches += result.status == Status::invalid_path ? 1 : 0;
    planning += result.stats["planning_s"];
    steps += result.stats["steps"];
    pauses += result.stats["pauses"];
  }
  fmt::print(
      "{:<12} {:<14} {:>4}/{:<4} {:>7} {:>7.2f} {:>7.2f} {:>8.1f} {:>8.0f} {:>7.0f}% {:>8.3f}\n",
      map.name, contender.name, ratios.size(), trips.size(), touches, quantile(ratios, 0.5),
      quantile(ratios, 0.9), memory, steps / static_cast<double>(trips.size()),
      100 * pauses / steps, 1000 * planning / steps);
  std::fflush(stdout);
}

void print_table(std::size_t trip_count, const std::vector<Contender>& contenders) {
  fmt::print(
      "\nRoutes are ratios to the known-map optimum. Memory is the most that a trip added.\n");
  fmt::print("{:<12} {:<14} {:>9} {:>7} {:>7} {:>7} {:>8} {:>8} {:>8} {:>8}\n", "map", "planner",
             "reached", "touched", "median", "90%", "MB", "steps", "paused", "ms/step");
  for (const RealMap& map : real_maps) {
    const std::vector<RandomTrip> trips = random_trips(map, trip_count, trip_seed);
    for (const Contender& contender : contenders) print_row(map, contender, trips);
  }
}

/// Drives with a copy of a saved roadmap, so that every trip meets the same one.
void time_steps(const RealMap& map, const std::string& saved, Sensor& sensor,
                const RandomTrip& trip, std::vector<double>& times) {
  const std::string copy = saved + ".copy";
  std::filesystem::copy_file(saved, copy, std::filesystem::copy_options::overwrite_existing);
  host::Navigation navigation(map.config(fmt::format("{}roadmap = '{}'", default_mode, copy)));
  const Point start = to_point(std::get<State>(trip.query.start));
  const Point goal = to_point(std::get<State>(trip.query.goal));
  const Probe probe;
  navigation.begin(goal);
  for (Pose pose{start.x, start.y, 0}; Point{pose.x, pose.y} != goal;) {
    const Scan scan = sensor.scan(pose, probe.context());
    const double before = processor_seconds();
    pose = navigation.step(scan).value();
    times.push_back(1000 * (processor_seconds() - before));
  }
}

void print_step_times(const RealMap& map) {
  constexpr std::size_t trips_for_large = 250;
  constexpr std::size_t timed_trips = 40;
  const TempDir folder;
  const std::string large = folder.file("large.graphml");
  std::vector<RandomTrip> trips = random_trips(map, trips_for_large, trip_seed + 1);
  // Short trips first, so that the roadmap passes through a tenth of its final size.
  std::ranges::sort(trips.begin(), trips.begin() + trips_for_large / 10, {}, &RandomTrip::optimum);
  std::vector<double> sizes;
  const auto saved_after = [&](std::size_t trip) { return folder.file(std::to_string(trip)); };
  host::Simulation builder(
      map.config(fmt::format("{}roadmap = '{}'\n[sensor]\nideal = true", default_mode, large)),
      quiet);
  for (const RandomTrip& trip : trips) {
    sizes.push_back(builder.drive(trip.query).stats.at("nodes"));
    if (sizes.size() <= trips_for_large / 10)
      std::filesystem::copy_file(large, saved_after(sizes.size() - 1));
  }
  std::size_t small = 0;
  while (small + 1 < trips_for_large / 10 && 10 * sizes[small + 1] <= sizes.back()) ++small;

  Plugins plugins(map.config(default_mode));
  const auto sensor =
      plugins.create("sensor", "plugin = 'range_finder'\nrays = 1000\nideal = true").find<Sensor>();
  std::vector<double> on_small;
  std::vector<double> on_large;
  for (const RandomTrip& trip : random_trips(map, timed_trips, trip_seed)) {
    time_steps(map, saved_after(small), *sensor, trip, on_small);
    time_steps(map, large, *sensor, trip, on_large);
  }
  fmt::print("{:<12} {:>7.0f} {:>7.3f} {:>7.3f}   {:>7.0f} {:>7.3f} {:>7.3f} {:>10.2f}\n", map.name,
             sizes[small], quantile(on_small, 0.5), quantile(on_small, 0.99), sizes.back(),
             quantile(on_large, 0.5), quantile(on_large, 0.99),
             quantile(on_large, 0.99) / quantile(on_small, 0.99));
  std::fflush(stdout);
}

int run(const std::vector<std::string_view>& arguments) {
  constexpr std::array<std::string_view, 5> experiments{"scanners", "people", "goals", "compare",
                                                        "steps"};
  const auto selection = select_experiments(arguments, experiments);
  if (!selection) {
    fmt::print(stderr,
               "usage: bench_roadmap [scanners] [people] [goals] [compare] [steps] [--full]\n");
    return 2;
  }
  if (!has_data()) {
    fmt::print("skipped: VERNIER_DATA is not set\n");
    return 0;
  }

  if (selection->includes("scanners")) drive_with_scanners(selection->full);
  if (selection->includes("people")) drive_among_people(selection->full);
  if (selection->includes("goals")) {
    print_table(100, {{"default", default_mode},
                      {"1% noise", default_mode + "[sensor]\nnoise = 0.01"},
                      {"one roadmap", default_mode, true}});
  }
  if (selection->includes("compare")) {
    print_table(selection->full ? 100 : 10,
                {{"default", default_mode},
                 {"paper", default_mode + "mode = 'paper'\n[drive]\nmax_steps = 5000"},
                 {"dstar_lite", "plugin = 'grid_search'\nsearcher = 'dstar_lite'"}});
  }
  if (selection->includes("steps")) {
    fmt::print("\nProcessor time of a step with 1,000 rays, in ms.\n");
    fmt::print("{:<12} {:>7} {:>7} {:>7}   {:>7} {:>7} {:>7} {:>10}\n", "map", "nodes", "median",
               "99%", "nodes", "median", "99%", "99% ratio");
    for (const RealMap& map : real_maps) print_step_times(map);
  }
  return 0;
}

}  // namespace
}  // namespace vernier::test

int main(int argc, char** argv) { return vernier::test::run({argv + 1, argv + argc}); }
