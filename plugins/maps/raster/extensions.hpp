// A file with one of these extensions is taken for a raster.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace vernier::raster {

/// The extension must be in lower case.
inline bool has_raster_extension(std::string_view extension) {
  constexpr std::array known{".adf",  ".asc", ".bag",  ".bil", ".bip", ".bsq", ".bt",   ".cub",
                             ".dem",  ".dt0", ".dt1",  ".dt2", ".ers", ".flt", ".gpkg", ".grd",
                             ".hf2",  ".hgt", ".img",  ".jp2", ".lbl", ".nc",  ".png",  ".rst",
                             ".sdat", ".tif", ".tiff", ".vrt", ".xyz"};
  return std::find(known.begin(), known.end(), extension) != known.end();
}

}  // namespace vernier::raster
