// Random trips on the real ROS maps, for the tests and the benchmark.
#pragma once

#include <fmt/core.h>

#include <array>
#include <random>
#include <string>
#include <vector>

#include "support/benchmark.hpp"

namespace vernier::test {

/// Two of the maps warn about their thresholds each time that they are loaded.
inline void quiet(const std::string& /*warning*/) {}

struct RealMap {
  const char* name;
  const char* file;

  /// For a robot of the radius that Nav2 gives a TurtleBot. `planner` is the body of that table.
  host::Config config(const std::string& planner, double radius = 0.22) const {
    return host::Config::parse(
        fmt::format("[map]\nfile = '{}'\n[robot]\nradius = {}\n[planner]\n{}",
                    data_file(fmt::format("ros_maps/{}/{}", name, file)), radius, planner));
  }
};

inline constexpr std::array<RealMap, 5> real_maps{{{"tb3_sandbox", "tb3_sandbox.yaml"},
                                                   {"depot", "depot.yaml"},
                                                   {"warehouse", "warehouse.yaml"},
                                                   {"hospital", "hospital.yaml"},
                                                   {"willow", "willow-2010-02-18-0.10.yaml"}}};

struct RandomTrip {
  host::Query query;
  /// The shortest 8-connected path on the known map.
  double optimum;
};

/// Start and goal are drawn evenly from all the cells where the robot fits, and kept if connected.
/// With `has_margin`, the robot's whole body must have 6 cm to spare all the way, as a real one
/// needs.
inline std::vector<RandomTrip> random_trips(const RealMap& map, std::size_t count, unsigned seed,
                                            bool has_margin = false) {
  const host::Config config =
      has_margin ? map.config("plugin = 'grid_search'\n[checker]\nmeasure = 'edges'", 0.28)
                 : map.config("plugin = 'grid_search'");
  const Plugins plugins(config);
  const auto grid = plugins.checker().find<Grid>();
  const GridView view = grid->view();
  std::mt19937 random(seed);

  host::Pipeline known(config, quiet);
  std::vector<RandomTrip> trips;
  while (trips.size() < count) {
    const host::Query query = random_query(view, random);
    const host::Result shortest = known.plan(query);
    if (shortest.solved() && shortest.length > 0) trips.push_back({query, shortest.length});
  }
  return trips;
}

}  // namespace vernier::test
