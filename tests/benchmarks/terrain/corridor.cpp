// The corridor mode of multires_field_dstar, on real terrain that is resampled to a large size.
#include <fmt/format.h>

#include <chrono>

#include "cells/regions.hpp"
#include "experiments.hpp"

namespace vernier::terrain {
namespace {

/// Writes a raster with about so many cells, and returns the file.
std::string resampled(const char* name, double cells, const test::TempDir& dir) {
  const double given = static_cast<double>(load_raster(terrain_file(name))->frame().cell_count());
  const double percent = std::ceil(100 * std::sqrt(cells / given));
  test::shell(fmt::format("gdal_translate -q -ot Float32 -r cubic -outsize {0}% {0}% '{1}' '{2}'",
                          percent, terrain_file(name), dir.file("large.tif")));
  return dir.file("large.tif");
}

void compare_with_uniform(const char* name, std::size_t queries) {
  const test::TempDir dir;
  Rig rig(load_raster(resampled(name, 12e6, dir)));
  const auto reference = rig.planner(uniform);
  const double began = test::cpu_seconds();
  const auto planner = rig.planner(corridor);
  const double setup = test::cpu_seconds() - began;
  Dice dice(3);
  std::array<double, 2> seconds{};
  std::vector<double> speedups;
  std::vector<double> repairs;
  double worst = 0;
  while (speedups.size() < queries) {
    const GridPoint start = centre(dice.free_cell(rig.grid().view()));
    const GridPoint goal = centre(dice.free_cell(rig.grid().view()));
    const Timed slow = timed_plan(rig, *reference, start, goal);
    const Timed quick = timed_plan(rig, *planner, start, goal);
    if (slow.cost == no_route) continue;
    seconds[0] += slow.seconds;
    seconds[1] += quick.seconds;
    speedups.push_back(slow.seconds / quick.seconds);
    worst = std::max(worst, quick.cost / slow.cost);

    const Path path = *rig.plan(*planner, start, goal, test::Probe().context(), /*horizon=*/8);
    const GridPoint ahead = rig.grid().frame().to_grid(to_point(path.back()));
    const Cell at{static_cast<int>(ahead.x), static_cast<int>(ahead.y)};
    rig.set({at.x - 1, at.y - 1, at.x + 2, at.y + 2}, blocked);
    repairs.push_back(quick.seconds / timed_plan(rig, *planner, start, goal).seconds);
  }
  const double each = 1e3 / static_cast<double>(queries);
  fmt::print("{:<21}{:>7.1f}{:>13.0f}{:>10.1f}{:>7.1f}{:>8.1f}{:>7.1f}{:>8.1f}{:>9.4f}{:>8.1f}\n",
             name, 1e-6 * static_cast<double>(rig.grid().frame().cell_count()), seconds[0] * each,
             seconds[1] * each, 1e3 * setup, seconds[0] / seconds[1], median(speedups),
             std::ranges::min(speedups), worst, median(repairs));
  std::fflush(stdout);
}

/// Returns the first free point on the way from a corner to the middle that is joined to the
/// middle.
GridPoint near_corner(const GridView& map, const Regions& regions, GridPoint corner) {
  const GridPoint middle{map.frame.width / 2.0, map.frame.height / 2.0};
  for (int i = 1;; ++i) {
    const GridPoint point{std::lerp(corner.x, middle.x, i / 1e3),
                          std::lerp(corner.y, middle.y, i / 1e3)};
    if (i == 1000 || regions.connects(map.frame.to_world(point), map.frame.to_world(middle)))
      return point;
  }
}

void cross_huge_map(const char* name) {
  const test::TempDir dir;
  const auto config = host::Config::parse(raster_table(resampled(name, 100e6, dir)));
  const auto loading = std::chrono::steady_clock::now();
  test::Plugins plugins(config);
  const std::chrono::duration<double> load = std::chrono::steady_clock::now() - loading;
  const GridView map = plugins.map().find<Grid>()->view();
  Regions regions;
  regions.label(map);
  const GridPoint start = near_corner(map, regions, {0, 0});
  const GridPoint goal = near_corner(map, regions, {map.frame.width + 0.0, map.frame.height + 0.0});
  const Point from = map.frame.to_world(start);
  const Point to = map.frame.to_world(goal);
  const double began = test::cpu_seconds();
  const double kib = test::peak_growth_kib([&] {
    if (!plugins.create("planner", corridor)
             .find<Planner>()
             ->plan({State{from.x, from.y}, State{to.x, to.y}}, test::Probe().context()))
      throw Error(Status::no_path, "the corners are not joined");
  });
  const double seconds = test::cpu_seconds() - began;
  fmt::print("{:<21}{:>12.0f}{:>8.2f}{:>8.2f}{:>8.2f}{:>8.0f}\n", name,
             std::hypot(goal.x - start.x, goal.y - start.y), load.count(), seconds,
             seconds / load.count(), kib * 1.024e-3);
  std::fflush(stdout);
}

}  // namespace

void plan_in_corridors(bool full) {
  const std::size_t queries = full ? 50 : 8;
  fmt::print(
      "{} random queries a raster. Times are means in ms. `cost` is the worst over field_dstar's,\n"
      "and `repair` is a fresh plan's time over a repair's\n"
      "{:<21}{:>7}{:>13}{:>10}{:>7}{:>8}{:>7}{:>8}{:>9}{:>8}\n",
      queries, "file", "Mcells", "field_dstar", "corridor", "setup", "faster", "median", "least",
      "cost", "repair");
  for (const char* name : real_terrains) compare_with_uniform(name, queries);

  fmt::print(
      "\n100 million cells, from corner to corner, with the planner's setup\n"
      "{:<21}{:>12}{:>8}{:>8}{:>8}{:>8}\n",
      "file", "cells apart", "load s", "plan s", "ratio", "MB");
  for (const char* name : std::span(real_terrains).first(full ? 3 : 1)) cross_huge_map(name);
}

}  // namespace vernier::terrain
