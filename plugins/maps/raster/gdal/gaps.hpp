// A gap is a part of a raster that its file omits. Without a no-data value, GDAL reads it as 0.
//
// GDAL's GetDataCoverageStatus does not serve alone: it takes a hole in the file system for a
// missing tile, and gives up on a mosaic whose first two sources meet only at a corner.
#pragma once

#include <gdal_priv.h>

#include <span>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::raster {

/// A Mosaic describes the sources of a virtual raster's band.
struct Mosaic {
  /// Holds the cells whose centres each source covers. It is empty if the band is no mosaic.
  std::vector<Box> sources;
  /// Gaps cannot be found in a band that is warped, or whose sources are virtual rasters.
  bool may_hide_gaps = false;
  /// If true, the band's values may differ from those of its sources.
  bool rescales = false;
};

Mosaic read_mosaic(GDALRasterBand& band);

/// These two make the values in gaps infinite, and return whether there were any. The values are
/// those of the box, row by row.
bool block_missing_tiles(GDALRasterBand& geotiff_band, Box box, std::span<double> values);
bool block_uncovered(const Mosaic& mosaic, Box box, std::span<double> values);

}  // namespace vernier::raster
