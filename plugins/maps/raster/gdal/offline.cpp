#include "offline.hpp"

#include <cpl_conv.h>
#include <dlfcn.h>
#include <seccomp.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <future>
#include <memory>

namespace vernier::raster {
namespace {

/// Denies sockets to this thread and to those that it starts. Returns false if it cannot.
bool deny_sockets() {
  const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ALLOW),
                                                      seccomp_release);
  return filter &&
         seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(EACCES), SCMP_SYS(socket), 0) == 0 &&
         seccomp_load(filter.get()) == 0;
}

void set_thread_options() {
  using Option = std::pair<const char*, const char*>;
  for (const auto& [key, value] : {
           Option{"GDAL_NUM_THREADS", "1"},  // A pool's threads would have sockets.
           Option{"GDAL_VRT_ENABLE_PYTHON", "NO"},
           Option{"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"},  // No index beside the user's file.
           Option{"GTIFF_REPORT_COMPD_CS", "YES"},          // The vertical system too.
           Option{"GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE"},
           Option{"AAIGRID_DATATYPE", "Float64"},  // GDAL guesses from the first values alone.

       }) {
    CPLSetThreadLocalConfigOption(key, value);
  }
}

/// netCDF-4 and BAG are read through HDF5, which prints an error even when a reader only asks for
/// something optional. The switch for that belongs to each thread, and netCDF turns it off only on
/// the first that it runs on. The function is found by name, since a build of GDAL may lack HDF5.
void silence_hdf5() {
  using SetPrinter = int (*)(std::int64_t error_stack, void* printer, void* data);
  constexpr std::int64_t this_threads_stack = 0;
  if (void* const found = dlsym(RTLD_DEFAULT, "H5Eset_auto2"))
    reinterpret_cast<SetPrinter>(found)(this_threads_stack, nullptr, nullptr);
}

}  // namespace

void GdalMessages::keep(CPLErr level, CPLErrorNum /*number*/, const char* text) {
  constexpr std::size_t most_warnings = 3;
  auto& kept = *static_cast<GdalMessages*>(CPLGetErrorHandlerUserData());
  if (level >= CE_Failure && kept.failure.empty()) kept.failure = text;
  if (level == CE_Warning && kept.warnings.size() < most_warnings &&
      std::ranges::count(kept.warnings, text) == 0) {
    kept.warnings.emplace_back(text);
  }
}

void run_offline(const std::function<void(OfflineThread&)>& work) {
  std::async(std::launch::async, [&] {
    OfflineThread thread{deny_sockets()};
    set_thread_options();
    silence_hdf5();
    work(thread);
  }).get();
}

}  // namespace vernier::raster
