// directed_search on real terrain, beside plain Dijkstra and beside GRASS.
#include <fmt/format.h>

#include <cstring>

#include "experiments.hpp"
#include "terrain/sixteen_neighbours.hpp"
#include "terrain/slope_judge.hpp"

namespace vernier::terrain {
namespace {

struct SlopeLimits {
  const char* file;
  double uphill;
  double downhill;
  double sideways;
  double uphill_cost;
};

std::vector<float> heights_by_gdal(const std::string& file) {
  const test::TempDir dir;
  test::shell(fmt::format("gdalwarp -q -of ENVI -ot Float32 -dstnodata nan '{}' '{}'", file,
                          dir.file("raw")));
  const std::string bytes = test::read_file(dir.file("raw"));
  std::vector<float> heights(bytes.size() / sizeof(float));
  std::memcpy(heights.data(), bytes.data(), bytes.size());
  return heights;
}

void compare_with_dijkstra(const SlopeLimits& limits, int pairs) {
  const auto config = host::Config::parse(
      raster_table(terrain_file(limits.file),
                   fmt::format("max_uphill = {}\nmax_downhill = {}\nmax_side_slope = {}\n"
                               "uphill_cost = {}\ndownhill_cost = {}",
                               limits.uphill, limits.downhill, limits.sideways, limits.uphill_cost,
                               limits.uphill_cost / 4)) +
      "[planner]\nplugin = 'directed_search'\ntime_limit = 100");
  host::Pipeline pipeline(config);
  const test::Plugins plugins(config);
  const GridView map = plugins.map().find<Grid>()->view();
  const auto directed = find_directed_costs(plugins.map());
  const SlopeJudge judge{map.frame, heights_by_gdal(terrain_file(limits.file))};

  Dice dice(5);
  int solvable = 0;
  int lost = 0;
  int gained = 0;
  std::array<double, 2> seconds{};
  std::vector<double> costs;
  double excess = -90;
  double cost_error = 0;
  for (int i = 0; i < pairs; ++i) {
    const Cell start = dice.free_cell(map);
    const Cell goal = dice.free_cell(map);
    const Point from = map.frame.to_world(start);
    const Point to = map.frame.to_world(goal);
    const double began = test::cpu_seconds();
    const double reference = sixteen_neighbour_cost(map, *directed, start, goal);
    const double between = test::cpu_seconds();
    const host::Result result = pipeline.plan({State{from.x, from.y}, State{to.x, to.y}});
    if (reference < no_route) {
      seconds[0] += between - began;
      seconds[1] += test::cpu_seconds() - between;
      ++solvable;
      lost += result.solved() ? 0 : 1;
    }
    if (!result.solved()) continue;
    gained += reference < no_route ? 0 : 1;
    if (reference < no_route) costs.push_back(result.cost / reference);
    const SlopeVerdict verdict = judge.judge(result.path);
    excess = std::max({excess, verdict.uphill - limits.uphill, verdict.downhill - limits.downhill,
                       verdict.sideways - limits.sideways});
    const double judged =
        verdict.length + limits.uphill_cost * (verdict.ascent + verdict.descent / 4);
    cost_error = std::max(cost_error, std::abs(judged / result.cost - 1));
  }
  fmt::print("{:<21}{:>12}{:>6}{:>8}{:>6}{:>8}{:>10.1f}{:>9.4f}{:>8.4f}{:>9.3f}{:>9.4f}\n",
             limits.file, fmt::format("{}/{}/{}", limits.uphill, limits.downhill, limits.sideways),
             limits.uphill_cost, solvable, lost, gained, seconds[0] / seconds[1], median(costs),
             test::quantile(costs, 1), excess, cost_error);
  std::fflush(stdout);
}

}  // namespace

void directed_slopes(bool full) {
  const int pairs = full ? 50 : 10;
  fmt::print(
      "directed_search against a 16-neighbour Dijkstra, on {} random pairs a row. `excess` is the\n"
      "most that a sampled slope is over its limit, in degrees. `error` is that of the stated "
      "cost\n"
      "{:<21}{:>12}{:>6}{:>8}{:>6}{:>8}{:>10}{:>9}{:>8}{:>9}{:>9}\n",
      pairs, "file", "up/down/side", "climb", "solved", "lost", "gained", "speed-up", "cost",
      "worst", "excess", "error");
  for (const SlopeLimits& limits : {SlopeLimits{real_terrains[0], 8, 12, 20, 0},
                                    {real_terrains[0], 15, 20, 25, 8},
                                    {real_terrains[1], 6, 8, 15, 0},
                                    {real_terrains[1], 12, 15, 20, 8},
                                    {real_terrains[2], 5, 8, 10, 8},
                                    {real_terrains[2], 15, 20, 25, 0}})
    compare_with_dijkstra(limits, pairs);
}

void compare_with_grass(bool /*full*/) {
  const test::Outcome run = test::shell(fmt::format(
      "/usr/bin/python3 '{}' '{}'", test::source_file("tests/benchmarks/terrain/r_walk.py"),
      terrain_file(real_terrains[1])));
  fmt::print("{}{}", run.out, run.err);
}

}  // namespace vernier::terrain
