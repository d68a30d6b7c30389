// These functions choose a file's reader. GDAL reads all formats but ESRI ASCII and SRTM.
#pragma once

#include <memory>

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

/// Tells whether a map with this extension and these first bytes is taken for a raster.
bool is_raster(std::string_view extension, std::string_view content);

/// The source must outlive the file. Throws InputError.
std::unique_ptr<RasterFile> open_raster(const Source& source, bool has_window);

bool is_esri_ascii_key(std::string_view word);
/// Unlike GDAL, it takes any encoding and order of keys, and refuses a wrong number of values.
std::unique_ptr<RasterFile> open_esri_ascii(const Source& source);
/// Unlike GDAL, it takes a square of any size, and a tile's code anywhere in the file's name.
std::unique_ptr<RasterFile> open_hgt(const Source& source);

/// Fills in what a header lacks from a world file and a .prj file beside the raster.
void read_sidecars(const Source& source, Header& header);

}  // namespace vernier::raster
