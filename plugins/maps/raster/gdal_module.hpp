// What the plugin asks of GDAL. The code in gdal/ answers, from a module that is loaded on first
// use. Both are built and installed together, so C++ crosses between them.
#pragma once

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
  virtual std::unique_ptr<RasterFile> open_first_band(const Source& source) const = 0;
  /// From the text of a .prj file, or else from the EPSG code that it seems to name, which may be
  /// 0.
  virtual std::optional<CoordinateSystem> parse_system(const std::string& text, int epsg) const = 0;
  virtual std::unique_ptr<Projection> make_projection(const CoordinateSystem& system) const = 0;
  /// How many times as long as on the ground a short step from a point of a projected map is.
  virtual std::optional<double> stretch(const CoordinateSystem& system, Point from,
                                        Point to) const = 0;

 protected:
  ~Gdal() = default;
};

/// Refuses the source if the module cannot be loaded. It is never unloaded.
const Gdal& gdal(const Source& source);

}  // namespace vernier::raster

extern "C" [[gnu::visibility("default")]] const vernier::raster::Gdal* vernier_raster_gdal();
