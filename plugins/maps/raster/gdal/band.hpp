// This file reads the first band of a raster through GDAL.
#pragma once

#include <memory>

#include "maps/raster/raster.hpp"
#include "maps/raster/source.hpp"

namespace vernier::raster {

/// The source must outlive the file. Throws InputError.
std::unique_ptr<RasterFile> open_first_band(const Source& source);

}  // namespace vernier::raster
