// From pixels to occupancy, as Nav2's map server has it.
#pragma once

#include <vector>

#include "lib/formats/image/image.hpp"
#include "lib/formats/occupancy/metadata.hpp"

namespace vernier::occupancy {

/// Returns values as an OccupancyGrid has them: from 0 to 100, or -1 for unknown. They run row by
/// row from the image's last row.
std::vector<std::int8_t> occupancies(const image::Image& image, const Metadata& metadata);

/// Returns whether the image holds grey 205, which map savers write for "unknown", and it reads as
/// free.
bool frees_unknown_grey(const image::Image& image, const Metadata& metadata);
/// Returns whether some pixel would read otherwise by the mean of its colours, as ROS 1 and older
/// Nav2 take it.
bool depends_on_luma(const image::Image& image, const Metadata& metadata);

}  // namespace vernier::occupancy
