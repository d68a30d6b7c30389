// Vehicles that replan each second on the building maps, with 2 cm of noise in their pose.
#include "grid/live_loop.hpp"
#include "measure.hpp"

namespace vernier::grid_bench {
namespace {

struct Loop {
  const char* name;
  const char* planner;
  const char* stages;
};

void run_trips(const test::TestVehicle& vehicle, const Loop& loop, std::size_t count) {
  test::LiveTrip sum;
  std::size_t lost = 0;
  double worst = 0;
  for (std::size_t b = 0; b < buildings().size(); ++b) {
    const std::string world =
        std::string(loop.stages) + "\n" +
        buildings()[b].world(vehicle.toml() + "footprint_padding = 0.03\nescape = true\n");
    const auto pipeline = quiet_pipeline(world, std::string(loop.planner) + "\ntime_limit = 1");
    // It spares the wait for the many random pairs that have no path.
    const auto scout = quiet_pipeline(world, "plugin = 'hybrid_astar'\ntime_limit = 0.05");
    const test::Plugins plugins(host::Config::parse(world));
    const GridView map = plugins.map().find<Grid>()->view();
    std::mt19937 poses(2);
    for (std::size_t i = b; i < count;) {
      host::Query query{test::random_pose(vehicle, map, poses),
                        test::random_pose(vehicle, map, poses)};
      query.tolerance = 0.1;
      query.yaw_tolerance = 0.1;
      if (!scout->plan(query).solved()) continue;
      host::Result first = pipeline->plan(query);
      if (!first.solved() || first.stats["goal_offset"] > 0) continue;
      std::mt19937 noise(i);
      const test::LiveTrip trip = test::drive_live(*pipeline, query, std::move(first), noise);
      if (!trip.fault.empty())
        fmt::print("  lost on {}, trip {}: {}\n", buildings()[b].name, i, trip.fault);
      lost += trip.fault.empty() ? 0 : 1;
      worst = std::max(worst, trip.driven.length / trip.planned.length);
      sum.planned.length += trip.planned.length;
      sum.driven.length += trip.driven.length;
      sum.planned.gear_changes += trip.planned.gear_changes;
      sum.driven.gear_changes += trip.driven.gear_changes;
      sum.planned_seconds += trip.planned_seconds;
      sum.driven_seconds += trip.driven_seconds;
      sum.plans += trip.plans;
      sum.brakings += trip.brakings;
      i += buildings().size();
    }
  }
  fmt::print(
      "{:38}{:6}{:8.3f}{:8.2f}{:>14}{:8.3f}{:>16}\n", vehicle.name, lost,
      sum.driven.length / sum.planned.length, worst,
      vehicle.holonomic ? "-"
                        : fmt::format("{} / {}", sum.driven.gear_changes, sum.planned.gear_changes),
      sum.driven_seconds / sum.planned_seconds, fmt::format("{} / {}", sum.brakings, sum.plans));
  std::fflush(stdout);
}

}  // namespace

void live_loops(bool full) {
  const std::size_t count = full ? 100 : 18;
  const char* const timed = "stage = [{plugin = 'retime', max_velocity = [1, 1, 1.5]}]";
  const char* const kept = "plugin = 'keep_path'\nplanner = 'hybrid_astar'";
  for (const Loop& loop :
       {Loop{"keep_path", kept, timed},
        {"keep_path, smooth and max_jerk",
         "plugin = 'keep_path'\nplanner = {plugin = 'hybrid_astar', turning_margin = 0.2}",
         "stage = ['smooth', {plugin = 'retime', max_velocity = [1, 1, 1.5], max_jerk = 5, rate = "
         "50}]"},
        {"hybrid_astar alone", "plugin = 'hybrid_astar'", timed}}) {
    fmt::print(
        "\n{} trips with {}: driven over first planned\n{:38}{:>6}{:>8}{:>8}{:>14}{:>8}{:>16}\n",
        count, loop.name, "vehicle", "lost", "way", "worst", "gear changes", "time",
        "brakings/plans");
    for (const test::TestVehicle& vehicle : fleet()) run_trips(vehicle, loop, count);
  }
}

}  // namespace vernier::grid_bench
