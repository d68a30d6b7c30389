// hybrid_astar on real maps, against astar for a disc and against OMPL.
#include <fmt/format.h>

#include <vernier/planner.hpp>

#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

struct Tally {
  std::size_t pairs = 0;
  std::size_t solved = 0;
  std::size_t faulty = 0;
  std::vector<double> times;
  std::vector<double> disc_times;
  /// Of the pairs that RRT* solves too.
  std::size_t compared = 0;
  std::size_t shorter = 0;
  double length = 0;
  double rival_length = 0;
};

/// RRT*'s time limit is part of its config, so it is made anew for each query.
double rrt_star_length(test::Plugins& plugins, const host::Query& query, double seconds) {
  const auto planner =
      plugins.create("planner", "plugin = 'ompl'\nalgorithm = 'RRTstar'").find<Planner>();
  try {
    // It improves its path for nine tenths of its limit.
    const test::Probe probe(seconds / 0.9);
    const auto path =
        planner->plan({std::get<State>(query.start), std::get<State>(query.goal)}, probe.context());
    double length = 0;
    for (std::size_t i = 1; path && i < path->size(); ++i)
      length += std::hypot((*path)[i][0] - (*path)[i - 1][0], (*path)[i][1] - (*path)[i - 1][1]);
    return length;
  } catch (const Error& error) {
    if (error.status() != Status::timeout) throw;
    return 0;
  }
}

/// A pair counts if OMPL's RRTConnect or hybrid_astar finds a path, so OMPL is asked only about the
/// pairs that hybrid_astar fails on.
Tally try_pairs(const Building& building, const test::TestVehicle& vehicle, std::size_t count) {
  const std::string world = building.world(vehicle.toml());
  test::Plugins plugins(host::Config::parse(world));
  const GridView map = plugins.map().find<Grid>()->view();
  const auto disc = quiet_pipeline(building.world(), "plugin = 'grid_search'");
  const auto ours = quiet_pipeline(world, "plugin = 'hybrid_astar'\ntime_limit = 2");
  const auto judge = quiet_pipeline(world, "plugin = 'ompl'\nrange = 3\ntime_limit = 1");
  std::mt19937 random(1);
  Tally tally;
  while (tally.pairs < count) {
    const State start = test::random_pose(vehicle, map, random);
    const State goal = test::random_pose(vehicle, map, random);
    const double began = cpu_seconds();
    if (!disc->plan({State{start[0], start[1]}, State{goal[0], goal[1]}}).solved()) continue;
    const double between = cpu_seconds();
    const host::Result result = ours->plan({start, goal});
    const double seconds = cpu_seconds() - between;
    if (!result.solved() && !judge->plan({start, goal}).solved()) continue;
    ++tally.pairs;
    tally.times.push_back(seconds);
    tally.disc_times.push_back(between - began);
    if (!result.solved()) continue;
    ++tally.solved;
    tally.faulty += test::fault_in(vehicle, map, result.path).empty() ? 0 : 1;
    if (const double rival = rrt_star_length(plugins, {start, goal}, 10 * seconds); rival > 0) {
      ++tally.compared;
      tally.shorter += result.length <= rival * (1 + 1e-9) ? 1 : 0;
      tally.length += result.length;
      tally.rival_length += rival;
    }
  }
  return tally;
}

}  // namespace

void vehicles(bool full) {
  for (const test::TestVehicle& vehicle : fleet()) {
    fmt::print(
        "\nhybrid_astar, {} | astar for a disc | RRT* given ten times as long\n"
        "{:14}{:>7}{:>8}{:>8}{:>11}{:>8} |{:>11}{:>7} |{:>8}{:>14}{:>14}\n",
        vehicle.name, "map", "pairs", "solved", "faulty", "median ms", "95% ms", "median ms",
        "ratio", "solved", "ours shorter", "ours / its");
    for (const Building& building : buildings()) {
      const Tally tally = try_pairs(building, vehicle, full ? 100 : 20);
      fmt::print(
          "{:14}{:7}{:8}{:8}{:11.2f}{:8.1f} |{:11.2f}{:7.2f} |{:8}{:14}{:>14}\n", building.name,
          tally.pairs, tally.solved, tally.faulty, 1e3 * test::median(tally.times),
          1e3 * test::quantile(tally.times, 0.95), 1e3 * test::median(tally.disc_times),
          test::median(tally.times) / test::median(tally.disc_times), tally.compared, tally.shorter,
          tally.compared > 0 ? fmt::format("{:.3f}", tally.length / tally.rival_length) : "");
      std::fflush(stdout);
    }
  }
}

}  // namespace vernier::grid_bench
