// The plugin calls GDAL through these interfaces. The module in gdal/ implements them, and is
// loaded on first use. The two are built and installed together, so they can share C++ types.
#pragma once

#include <memory>

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

/// Converts between a coordinate system and degrees of longitude and latitude, which on Earth are
/// WGS 84. A point outside the projection's domain gives nullopt. Use it on one thread at a time.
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
  /// Reads the text of a .prj file. If that fails, it uses `epsg`, unless that is 0.
  virtual std::optional<CoordinateSystem> parse_system(const std::string& text, int epsg) const = 0;
  virtual std::unique_ptr<Projection> make_projection(const CoordinateSystem& system) const = 0;
  /// Returns the length of a short step on a projected map, divided by its length on the ground.
  virtual std::optional<double> stretch(const CoordinateSystem& system, Point from,
                                        Point to) const = 0;

 protected:
  ~Gdal() = default;
};

/// Loads the module, which is never unloaded. Throws InputError if it cannot.
const Gdal& gdal(const Source& source);

}  // namespace vernier::raster

extern "C" [[gnu::visibility("default")]] const vernier::raster::Gdal* vernier_raster_gdal();
