// This file finds the unit of a raster's heights.
#pragma once

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

/// Returns the factor from heights to the map's unit of length. Warns if it is a doubtful guess.
double height_factor(const Header& header, const Source& source);

}  // namespace vernier::raster
