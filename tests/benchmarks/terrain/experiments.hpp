// The terrain experiments. Each prints a table; `full` asks for more samples.
#pragma once

#include <algorithm>
#include <array>
#include <ctime>
#include <vector>

#include "terrain/load.hpp"

namespace vernier::terrain {

void expand_field(bool full);
void time_repairs(bool full);
void split_cells(bool full);
void traverse(bool full);
void long_drive(bool full);

inline constexpr std::array real_terrains{"N44W072.hgt", "USGS_13_n00e011.tif", "zSW3.asc"};

inline std::string terrain_file(const std::string& name) {
  return test::data_file("terrain/" + name);
}

/// This thread's processor time for `work()`, which other load on the machine hardly changes.
template <class Work>
double cpu_seconds(Work work) {
  const auto now = [] {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  const double start = now();
  work();
  return now() - start;
}

struct Timed {
  double seconds = 0;
  /// The true cost of the path.
  double cost = 0;
  double expansions = 0;
};

inline Timed timed_plan(const Rig& rig, Planner& planner, GridPoint start, GridPoint goal) {
  const test::Probe probe;
  std::optional<Path> path;
  const double seconds =
      cpu_seconds([&] { path = rig.plan(planner, start, goal, probe.context()); });
  return {seconds, rig.cost(path), probe.stat("expansions")};
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace vernier::terrain
