// What the plugin asks of GDAL. The code in gdal/ answers, from a module that is loaded on first
// use. Both are built and installed together, so C++ crosses between them.
#pragma once

#include <array>
#include <memory>

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

/// Between a coordinate system and degrees of longitude and latitude: those of WGS 84 on Earth, and
/// elsewhere the body's own. Each gives nothing outside the projection's domain. One thread at a
/// time may use it.
class Projection {
 public:
  virtual ~Projection() = default;
  virtual std::optional<Point> to_lon_lat(Point point) = 0;
  virtual std::optional<Point> from_lon_lat(Point point) = 0;
};

class Gdal {
 public:
  /// The source must outlive the file. Throws InputError.
  virtual std::unique_ptr<RasterFile> open(const Source& source) const = 0;
  /// From the text of a .prj file, or else from the EPSG code that it seems to name, which may be
  /// 0.
  virtual std::optional<CoordinateSystem> read_system(const std::string& text, int epsg) const = 0;
  virtual std::unique_ptr<Projection> projection(const CoordinateSystem& system) const = 0;

 protected:
  ~Gdal() = default;
};

/// Refuses the source if the module cannot be loaded. It is never unloaded.
const Gdal& gdal(const Source& source);

/// For an extension in lower case.
inline bool has_raster_extension(std::string_view extension) {
  constexpr std::array known{".adf",  ".asc", ".bag",  ".bil", ".bip", ".bsq", ".bt",   ".cub",
                             ".dem",  ".dt0", ".dt1",  ".dt2", ".ers", ".flt", ".gpkg", ".grd",
                             ".hf2",  ".hgt", ".img",  ".jp2", ".lbl", ".nc",  ".png",  ".rst",
                             ".sdat", ".tif", ".tiff", ".vrt", ".xyz"};
  return std::find(known.begin(), known.end(), extension) != known.end();
}

}  // namespace vernier::raster

extern "C" [[gnu::visibility("default")]] const vernier::raster::Gdal* vernier_raster_gdal();
