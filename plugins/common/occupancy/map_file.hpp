// A ROS map's YAML file with its image, as an occupancy grid.
#pragma once

#include <cstdint>
#include <vector>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

namespace vernier::ros_map {

struct OccupancyGrid {
  Frame frame;
  /// From 0 to 100, or -1 for unknown, row by row from y = 0.
  std::vector<std::int8_t> values;
};

/// Throws InputError. In a mask, unknown cells mean nothing, so there is no warning about them.
OccupancyGrid read_map_file(const std::string& path, bool is_mask, Files files, Context context);

}  // namespace vernier::ros_map
