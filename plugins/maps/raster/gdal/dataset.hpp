// This file opens a local raster with GDAL, in one of the allowed formats.
#pragma once

#include <gdal_priv.h>

#include "maps/raster/source.hpp"
#include "offline.hpp"

namespace vernier::raster {

/// Looks inside a .zip or .gz. The dataset has at least one band. Throws InputError.
GDALDatasetUniquePtr open_dataset(const Source& source, OfflineThread& thread);

}  // namespace vernier::raster
