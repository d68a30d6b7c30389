#include "gdal_module.hpp"

#include "lib/base/module.hpp"

namespace vernier::raster {

const Gdal& gdal(const Source& source) {
  auto* const entry =
      base::find_in_module<decltype(vernier_raster_gdal)>("raster_gdal.so", "vernier_raster_gdal");
  if (entry == nullptr)
    source.refuse(std::string("reading it needs GDAL, which cannot be loaded: ") + dlerror());
  return *entry();
}

}  // namespace vernier::raster
