#include "gdal_module.hpp"

#include <dlfcn.h>

namespace vernier::raster {
namespace {

/// The path is found when the plugin is loaded, since the working folder may change later.
const std::filesystem::path module_path = []() noexcept {
  Dl_info plugin{};
  dladdr(&module_path, &plugin);
  std::error_code error;
  return std::filesystem::canonical(plugin.dli_fname, error).parent_path().parent_path() /
         "raster_gdal.so";
}();

}  // namespace

const Gdal& gdal(const Source& source) {
  void* const module = dlopen(module_path.c_str(), RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  void* const entry = module != nullptr ? dlsym(module, "vernier_raster_gdal") : nullptr;
  if (entry == nullptr)
    source.refuse(std::string("reading it needs GDAL, which cannot be loaded: ") + dlerror());
  return *reinterpret_cast<decltype(vernier_raster_gdal)*>(entry)();
}

}  // namespace vernier::raster
