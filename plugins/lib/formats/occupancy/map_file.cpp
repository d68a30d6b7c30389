#include "lib/formats/occupancy/map_file.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "lib/formats/occupancy/occupancy.hpp"

namespace vernier::occupancy {
namespace {

/// Map savers write the path that the image had on the robot, and users copy both files off it.
std::string find_image(const Metadata& metadata, const std::string& path, Files files,
                       Context context) {
  const auto exists = [](const std::string& file) {
    std::error_code error;
    return std::filesystem::is_regular_file(file, error);
  };
  std::string named = files.resolve(metadata.image, path);
  if (exists(named)) return named;
  const std::string missing =
      fmt::format("{}: there is no image at {}", metadata.image_where, named);
  std::string beside =
      files.resolve("./" + metadata.image.substr(metadata.image.find_last_of("/\\") + 1), path);
  if (!exists(beside)) throw InputError(missing);
  context.warn(missing + ", so the one of that name beside this file is used");
  return beside;
}

}  // namespace

OccupancyGrid read_map_file(const std::string& path, Content content, Files files,
                            Context context) {
  Metadata metadata = read_metadata(path, files, context);
  if (content == Content::costmap && metadata.mode == Mode::scale) {
    // The saver spreads 0 to 100 over all greys, whatever thresholds it writes beside them.
    metadata.free_thresh = 0;
    metadata.occupied_thresh = 1;
  }
  const image::Image image =
      image::read(find_image(metadata, path, files, context), files, context);
  if (metadata.yaw_was_nan) context.warn(path + ": the origin's yaw is NaN, and is taken as 0");
  if (content != Content::mask && frees_unknown_grey(image, metadata)) {
    context.warn(
        fmt::format("{}: grey 205 usually means unknown, but with free_thresh {} it is free, as in "
                    "Nav2; free_thresh 0.196 keeps it unknown",
                    path, metadata.free_thresh));
  }
  if (depends_on_luma(image, metadata)) {
    context.warn(
        path +
        ": coloured pixels are read by their luma, as in Nav2 since 2025; some read otherwise in "
        "ROS 1 and older Nav2, which take the mean");
  }
  return {{.width = image.width,
           .height = image.height,
           .origin = metadata.origin,
           .step_x = metadata.resolution,
           .step_y = metadata.resolution,
           .yaw = metadata.yaw},
          occupancies(image, metadata)};
}

}  // namespace vernier::occupancy
