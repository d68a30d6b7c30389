// A ROS map that a test draws, with its origin at (0, 0).
#pragma once

#include <fmt/format.h>

#include "grid/clearance.hpp"
#include "grid/fixtures.hpp"

namespace vernier::grid_test {

struct Floor : test::TempDir {
  static constexpr int wall = 0;
  static constexpr int unknown = 205;
  static constexpr int open = 254;

  Floor(int columns, int rows, double cell)
      : width(columns), resolution(cell), greys(static_cast<std::size_t>(columns) * rows, open) {}

  void paint(Box cells, int grey) {
    for (int y = cells.y0; y < cells.y1; ++y)
      std::fill_n(&greys.at(static_cast<std::size_t>(y) * width + cells.x0), cells.x1 - cells.x0,
                  grey);
  }
  /// Writes NAME.pgm and NAME.yaml, and returns the latter's path.
  std::string save(const std::string& name = "map", const std::string& origin = "0, 0, 0") const {
    std::string image = fmt::format("P2 {} {} 255", width, greys.size() / width);
    for (std::size_t row = greys.size(); row > 0; row -= width) {
      for (int x = 0; x < width; ++x) image += fmt::format(" {}", greys[row - width + x]);
    }
    write(name + ".pgm", image);
    return write(name + ".yaml", fmt::format("image: {}.pgm\nresolution: {}\norigin: [{}]\nnegate: "
                                             "0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n",
                                             name, resolution, origin));
  }
  /// `toml` has dotted keys. The planner is cfa_star unless they name one.
  std::string config_text(const std::string& toml) const {
    save();
    return std::string("map.file = 'map.yaml'\n") +
           (toml.find("planner") == toml.npos ? "planner.plugin = 'cfa_star'\n" : "") + toml;
  }
  host::Config config(const std::string& toml = "") const {
    return host::Config::parse(config_text(toml), path());
  }
  host::Pipeline pipeline(const std::string& toml = "") {
    return host::Pipeline(config(toml),
                          [this](const std::string& text) { warnings += text + "\n"; });
  }
  double least_clearance(const Path& route, double enough) const {
    const test::Plugins plugins(config());
    return test::least_clearance(plugins.map().find<Grid>()->view(), route, enough);
  }

  int width;
  double resolution;
  std::vector<int> greys;
  std::string warnings;
};

inline host::Query between(Point start, Point goal) {
  return {State{start.x, start.y}, State{goal.x, goal.y}};
}

inline host::Result solved(host::Result result) {
  INFO(result.message);
  REQUIRE(result.solved());
  return result;
}

}  // namespace vernier::grid_test
