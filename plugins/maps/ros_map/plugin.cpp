#include <vernier/ros_grids.hpp>
#include <vernier/vernier.hpp>

#include "cells/published_costmap.hpp"
#include "lib/formats/occupancy/keep_out.hpp"
#include "lib/formats/occupancy/map_file.hpp"
#include "lib/formats/occupancy/metadata.hpp"

namespace vernier::ros_map {
namespace {

using namespace occupancy;

CostGrid load(const Setup& setup) {
  const std::string path = setup["file"].text();
  const Content content = setup["values"].text() == "costmap" ? Content::costmap : Content::map;
  const OccupancyGrid map = read_map_file(path, content, setup.files(), setup.context());
  const float unknown = setup["unknown"].text() == "free" ? 1 : blocked;
  const auto weight = static_cast<float>(setup["occupancy_weight"].real());
  if (content == Content::costmap)
    return grid_from_published_costmap(map.frame, map.values, unknown, weight);

  CostGrid grid = grid_from_occupancy(map.frame, map.values, unknown, weight);
  if (looks_like_published_costmap(grid)) {
    setup.context().warn(
        path +
        ": this looks like a costmap that Nav2 published, where 99 means that the robot touches an "
        "obstacle, but paths may cross its cells of 99; if it is a costmap, set map.values = "
        "\"costmap\"");
  }
  return grid;
}

class RosMap final : public ZonedGrid {
 public:
  static void describe(Description& about) {
    about.name = "ros_map";
    about.summary = "A ROS occupancy map: YAML with an image, read as Nav2 reads it";
    about.path("file", "The map's YAML file").required();
    about.choice("values", "occupancy|costmap",
                 "In a costmap that was saved from Nav2's topic, 99 is inscribed and so blocked");
    about.choice("unknown", "blocked|free", "What to make of cells whose occupancy is unknown");
    about
        .real("occupancy_weight", 2,
              "In scale and raw mode, an occupancy p from 0 to 99 costs 1 + occupancy_weight * p / "
              "100; 100 is blocked")
        .between(0, 1e6);
    ZonedGrid::declare(about);
  }
  static bool reads(std::string_view extension, std::string_view content) {
    return (extension == ".yaml" || extension == ".yml") && looks_like_metadata(content);
  }

  explicit RosMap(const Setup& setup) : ZonedGrid(load(setup), setup) {}

  const char* key_of(BlockCause cause) const override {
    return cause == BlockCause::unknown ? "map.unknown" : ZonedGrid::key_of(cause);
  }
};

}  // namespace
}  // namespace vernier::ros_map

VERNIER_PLUGIN(vernier::ros_map::RosMap)
