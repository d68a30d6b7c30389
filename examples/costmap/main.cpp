// Plans on a Nav2 costmap that is held in memory, and plans again at each update of it.
//
// A wall with two doors divides a hall. Someone walks into the nearer door, stands there, and
// leaves.
#include <cmath>
#include <iostream>
#include <vernier/host/pipeline.hpp>
#include <vernier/ros_grids.hpp>

namespace {

using vernier::Frame;
using vernier::Point;

/// Stands in for Nav2's layers: the byte of a point, for a robot of radius 0.22 m.
std::uint8_t byte_at(Point at, Point person) {
  // The wall runs along x = 5, with doors of 1.2 m about y = 1.5 and y = 4.5.
  const double into_door = 0.6 - std::min(std::abs(at.y - 1.5), std::abs(at.y - 4.5));
  const double to_wall = std::hypot(at.x - 5, std::max(into_door, 0.0)) - 0.05;
  const double distance = std::min(to_wall, std::hypot(at.x - person.x, at.y - person.y) - 0.25);
  if (distance <= 0) return 254;
  if (distance <= 0.22) return 253;
  return distance > 0.7 ? 0 : static_cast<std::uint8_t>(252 * std::exp(-3 * (distance - 0.22)));
}

/// On a robot, the frame and the bytes come from the topic costmap_raw and its updates. The topic
/// costmap has other values, in an OccupancyGrid; give those to `grid_from_published_costmap`.
vernier::CostGrid costmap_of(const Frame& frame, Point person) {
  std::vector<std::uint8_t> bytes;
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x)
      bytes.push_back(byte_at(frame.to_world(vernier::Cell{x, y}), person));
  }
  return vernier::grid_from_costmap(frame, bytes);
}

bool takes_south_door(const vernier::Path& path) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (path[i][1] > 3.5) return false;
  }
  return true;
}

}  // namespace

int main() try {
  namespace host = vernier::host;
  const Frame hall{.width = 200, .height = 120, .step_x = 0.05, .step_y = 0.05};
  const Frame window{
      .width = 100, .height = 60, .origin = {2.5, 0}, .step_x = 0.05, .step_y = 0.05};
  // The costmap has allowed for the robot's size, so the config gives no radius.
  const auto config = host::Config::parse("planner.plugin = 'cfa_star'\nrobot.escape = true");
  host::Pipeline pipeline(config.with_map(costmap_of(hall, {3.5, 1})));

  for (const Point person : {Point{3.5, 1}, {4.3, 1.3}, {5, 1.5}, {5.7, 1.3}, {6.5, 1}}) {
    pipeline.update(costmap_of(window, person));
    const host::Result result = pipeline.plan(
        {.start = vernier::State{1, 2}, .goal = vernier::State{9, 2}, .tolerance = 0.25});
    if (!result.solved()) {
      std::cerr << result.message << '\n';
      return 1;
    }
    std::cout << "with someone at x = " << person.x << ": " << result.length << " m, through the "
              << (takes_south_door(result.path) ? "south" : "north") << " door\n";
  }
  return 0;
} catch (const vernier::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
