#include "gdal_module.hpp"

#include "lib/base/plugin_folder.hpp"
#include "loading/module.hpp"

namespace vernier::raster {

const Gdal& gdal(const Source& source) {
  auto* const entry = find_in_module<decltype(vernier_raster_gdal)>(
      base::plugin_folder, "raster_gdal.so", "vernier_raster_gdal");
  if (entry == nullptr)
    source.refuse(std::string("reading it needs GDAL, which cannot be loaded: ") + dlerror());
  return *entry();
}

}  // namespace vernier::raster
