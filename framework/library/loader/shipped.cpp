#include "loader/shipped.hpp"

#include <dlfcn.h>
#include <sys/auxv.h>

#include <array>
#include <boost/dll/runtime_symbol_info.hpp>
#include <climits>
#include <filesystem>

#include "io/input.hpp"

namespace vernier::host {

// Under the folder of libvernier. The program has this code built in, and finds that folder from
// its own.
std::string shipped_plugin_folder() {
  Dl_info own{};
  Dl_info program{};
  void* library = nullptr;
  dladdr1(reinterpret_cast<void*>(&shipped_plugin_folder), &own, &library, RTLD_DL_LINKMAP);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the system gives this address as an integer.
  dladdr(reinterpret_cast<void*>(getauxval(AT_PHDR)), &program);
  if (own.dli_fbase != program.dli_fbase) {
    // The linker noted the folder as an absolute path, so the working folder may change.
    std::array<char, PATH_MAX> folder{};
    dlinfo(library, RTLD_DI_ORIGIN, folder.data());
    return std::filesystem::weakly_canonical(folder.data()) / VERNIER_PLUGIN_SUBDIR;
  }
  const std::filesystem::path bin = boost::dll::program_location().parent_path();
  const std::filesystem::path installed = bin / VERNIER_BIN_TO_LIB / VERNIER_PLUGIN_SUBDIR;
  const std::filesystem::path built = bin / "../lib" / VERNIER_PLUGIN_SUBDIR;
  return (path_exists(installed) ? installed : built).lexically_normal();
}

}  // namespace vernier::host
