// A ROS map's YAML file with its image, as an occupancy grid.
#pragma once

#include <cstdint>
#include <vector>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

namespace vernier::occupancy {

struct OccupancyGrid {
  Frame frame;
  /// Each value is from 0 to 100, or -1 for unknown. They run row by row from y = 0.
  std::vector<std::int8_t> values;
};

/// This says what a file's values stand for.
enum class Content {
  map,
  /// The file marks keep-out zones. Unknown cells mean nothing there, so there is no warning about
  /// them.
  mask,
  /// The file is a costmap that Nav2 published and its map saver then saved.
  costmap,
};

/// Throws InputError.
OccupancyGrid read_map_file(const std::string& path, Content content, Files files, Context context);

}  // namespace vernier::occupancy
