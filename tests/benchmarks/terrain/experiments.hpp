// The terrain experiments. Each prints a table; `full` asks for more samples.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "support/benchmark.hpp"
#include "terrain/load.hpp"

namespace vernier::terrain {

using test::median;

void expand_field(bool full);
void time_repairs(bool full);
void split_cells(bool full);
void traverse(bool full);
void long_drive(bool full);
void plan_in_corridors(bool full);
void directed_slopes(bool full);
void compare_with_grass(bool full);

inline constexpr std::array real_terrains{"N44W072.hgt", "USGS_13_n00e011.tif", "zSW3.asc"};

inline std::string terrain_file(const std::string& name) {
  return test::data_file("terrain/" + name);
}

struct Timed {
  double seconds = 0;
  /// The true cost of the path.
  double cost = 0;
  double expansions = 0;
};

inline Timed timed_plan(const Rig& rig, Planner& planner, GridPoint start, GridPoint goal) {
  const test::Probe probe;
  const double begin = test::cpu_seconds();
  const std::optional<Path> path = rig.plan(planner, start, goal, probe.context());
  const double seconds = test::cpu_seconds() - begin;
  return {seconds, rig.cost(path), probe.stat("expansions")};
}

}  // namespace vernier::terrain
