// The YAML file of a ROS map.
#pragma once

#include <string>
#include <string_view>
#include <vernier/context.hpp>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

namespace vernier::occupancy {

enum class Mode { trinary, scale, raw };

struct Metadata {
  /// These two hold the image's name as it is written, and its place as "file:line".
  std::string image;
  std::string image_where;
  double resolution = 0;
  Point origin{};
  double yaw = 0;
  /// ROS 1's map_saver can write NaN there, and means 0.
  bool yaw_was_nan = false;
  Mode mode = Mode::trinary;
  bool negate = false;
  double occupied_thresh = 0;
  double free_thresh = 0;
};

/// Returns whether YAML text has the keys of a map, and so is no planning scene.
bool looks_like_metadata(std::string_view yaml);

/// Takes the keys that Nav2 takes, and needs those that it needs. Throws InputError.
Metadata read_metadata(const std::string& path, Files files, Context context);

}  // namespace vernier::occupancy
