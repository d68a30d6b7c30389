// Random trips on the real ROS maps, for the tests and the benchmark.
#pragma once

#include <fmt/format.h>

#include <array>
#include <random>
#include <string>
#include <vector>

#include "cells/regions.hpp"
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
/// With a `margin`, the robot's whole body must have that much to spare all the way.
inline std::vector<RandomTrip> random_trips(const RealMap& map, std::size_t count, unsigned seed,
                                            double margin = 0) {
  const host::Config config =
      margin > 0 ? map.config("plugin = 'grid_search'\n[checker]\nmeasure = 'edges'", 0.22 + margin)
                 : map.config("plugin = 'grid_search'");
  Plugins plugins(config);
  host::Pipeline known(config, quiet);
  if (margin > 0) {
    // A scanner sees the map's edge as a wall.
    const auto editor = plugins.map().find<GridEditor>();
    const auto [x0, y0, x1, y1] = plugins.map().find<Grid>()->frame().bounds();
    for (const Box edge :
         {Box{0, 0, x1, 1}, {0, y1 - 1, x1, y1}, {0, 0, 1, y1}, {x1 - 1, 0, x1, y1}})
      editor->fill(edge, blocked, Probe().context());
    plugins.update();
  }
  Regions regions;
  const auto grid = plugins.checker().find<Grid>();
  const GridView view = grid->view();
  std::mt19937 random(seed);

  regions.label(view);
  std::vector<RandomTrip> trips;
  while (trips.size() < count) {
    const host::Query query = random_query(view, random);
    if (!regions.connects(to_point(std::get<State>(query.start)),
                          to_point(std::get<State>(query.goal))))
      continue;
    const host::Result shortest = known.plan(query);
    if (shortest.solved() && shortest.length > 0) trips.push_back({query, shortest.length});
  }
  return trips;
}

}  // namespace vernier::test
