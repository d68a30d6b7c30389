// The unit of a raster's heights.
#pragma once

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

/// In the unit of the map's lengths. Warns where that is a guess which may well be wrong.
double height_factor(const Header& header, const Source& source);

}  // namespace vernier::raster
