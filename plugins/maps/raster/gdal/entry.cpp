// The module's one exported function.
#include "band.hpp"
#include "coordinate_system.hpp"

namespace vernier::raster {
namespace {

class GdalModule final : public Gdal {
 public:
  std::unique_ptr<RasterFile> open(const Source& source) const override {
    return open_first_band(source);
  }
  std::optional<CoordinateSystem> read_system(const std::string& text, int epsg) const override {
    return parse_system(text, epsg);
  }
  std::unique_ptr<Projection> projection(const CoordinateSystem& system) const override {
    return make_projection(system);
  }
};

}  // namespace
}  // namespace vernier::raster

const vernier::raster::Gdal* vernier_raster_gdal() {
  static const vernier::raster::GdalModule module;
  return &module;
}
