// Drawn worlds to drive in, and what the tests read back from a trip.
#pragma once

#include <fmt/format.h>

#include <string>

#include "planners/sensor_roadmap/graphml.hpp"
#include "support/support.hpp"

namespace vernier::test {

/// A drawing saved as a Moving AI map, so that lengths are in cells.
class DrawnWorld {
 public:
  explicit DrawnWorld(const Drawing& rows) { folder_.write("world.map", movingai_text(rows)); }

  const TempDir& folder() const { return folder_; }
  /// `more` follows the planner's name, and may go on to other tables.
  host::Config config(const std::string& more = "",
                      const std::string& planner = "sensor_roadmap") const {
    return host::Config::parse(
        fmt::format("[map]\nfile = 'world.map'\n[planner]\nplugin = '{}'\n{}", planner, more),
        folder_.path());
  }

 private:
  TempDir folder_;
};

inline host::Query trip(Point start, Point goal) {
  return {State{start.x, start.y}, State{goal.x, goal.y}};
}

inline sensor_roadmap::StoredRoadmap load_roadmap(const std::string& path) {
  return sensor_roadmap::from_graphml(read_file(path), path, [](double) {});
}

}  // namespace vernier::test
