#include <fmt/core.h>

#include <filesystem>
#include <vernier/vernier.hpp>

#include "maps/ros_map/occupancy.hpp"

namespace vernier::ros_map {
namespace {

CostGrid load(const Setup& setup) {
  const Files files = setup.files();
  const Context context = setup.context();
  const std::string file = setup["file"].text();
  const Metadata metadata = parse_metadata(files.read_yaml(file, context), file);

  const std::string image_file = files.resolve(metadata.image, file);
  if (std::error_code error; !std::filesystem::is_regular_file(image_file, error)) {
    throw InputError(fmt::format("{}: there is no image at {}", metadata.image_where, image_file));
  }
  const image::Image image = image::read(image_file, files, context);
  if (frees_unknown_grey(image, metadata)) {
    context.warn(
        fmt::format("{}: grey 205 usually means unknown, but with free_thresh {} it is free, as in "
                    "Nav2; free_thresh 0.196 keeps it unknown",
                    file, metadata.free_thresh));
  }
  const Frame frame{.width = image.width,
                    .height = image.height,
                    .origin = metadata.origin,
                    .step_x = metadata.resolution,
                    .step_y = metadata.resolution,
                    .yaw = metadata.yaw};
  const Pricing pricing{setup["unknown"].text() == "free" ? 1 : blocked,
                        setup["occupancy_weight"].real()};
  return {frame, cell_costs(image, metadata, pricing)};
}

class RosMap final : public CostGrid {
 public:
  static void describe(Description& about) {
    about.name = "ros_map";
    about.summary = "A ROS occupancy map: YAML with a PGM, PNG or BMP image, read as Nav2 reads it";
    about.path("file", "The map's YAML file").required();
    about.choice("unknown", "blocked|free", "What to make of cells whose occupancy is unknown");
    about
        .real("occupancy_weight", 2,
              "In scale and raw mode, an occupancy p from 0 to 99 costs 1 + occupancy_weight * p / "
              "100; 100 is blocked")
        .between(0, 1e6);
  }
  static bool reads(std::string_view extension, std::string_view content) {
    return (extension == ".yaml" || extension == ".yml") && looks_like_metadata(content);
  }

  explicit RosMap(const Setup& setup) : CostGrid(load(setup)) {}
};

}  // namespace
}  // namespace vernier::ros_map

VERNIER_PLUGIN(vernier::ros_map::RosMap)
