// This file defines the GDAL module's only exported function.
#include "band.hpp"
#include "coordinate_system.hpp"

namespace vernier::raster {
namespace {

class GdalModule final : public Gdal {
 public:
  std::unique_ptr<RasterFile> open_first_band(const Source& source) const override {
    return raster::open_first_band(source);
  }
  std::optional<CoordinateSystem> parse_system(const std::string& text, int epsg) const override {
    return raster::parse_system(text, epsg);
  }
  std::unique_ptr<Projection> make_projection(const CoordinateSystem& system) const override {
    return raster::make_projection(system);
  }
  std::optional<double> stretch(const CoordinateSystem& system, Point from,
                                Point to) const override {
    return raster::stretch(system, from, to);
  }
};

}  // namespace
}  // namespace vernier::raster

const vernier::raster::Gdal* vernier_raster_gdal() {
  static const vernier::raster::GdalModule module;
  return &module;
}
