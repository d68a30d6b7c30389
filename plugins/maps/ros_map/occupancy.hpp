// From pixels to occupancy, as Nav2's map server has it, and from occupancy to cost.
#pragma once

#include <vector>
#include <vernier/grid.hpp>

#include "common/image/image.hpp"
#include "maps/ros_map/metadata.hpp"

namespace vernier::ros_map {

struct Pricing {
  float unknown = blocked;
  /// An occupancy p from 0 to 99 costs 1 + occupancy_weight * p / 100, and 100 is blocked.
  double occupancy_weight = 0;
};

/// The cost of each cell, row by row from the image's last.
std::vector<float> cell_costs(const image::Image& image, const Metadata& metadata, Pricing pricing);

/// Whether the image holds grey 205, which map savers write for "unknown", and it reads as free.
bool frees_unknown_grey(const image::Image& image, const Metadata& metadata);

}  // namespace vernier::ros_map
