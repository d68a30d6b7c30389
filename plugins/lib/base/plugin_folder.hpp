// A module holds the part of a plugin that needs a library which is slow to load. It lies beside
// the folder of plugins, and is loaded only when that part is used.
#pragma once

#include <dlfcn.h>

#include <filesystem>

namespace vernier::base {

/// The folder is found when the plugin is loaded, since the working folder may change later.
inline const std::filesystem::path module_folder = []() noexcept {
  Dl_info plugin{};
  dladdr(&module_folder, &plugin);
  std::error_code error;
  return std::filesystem::canonical(plugin.dli_fname, error).parent_path().parent_path();
}();

/// Returns a function of a module, which then stays loaded. If it returns null, `dlerror` says why.
template <class Function>
Function* find_in_module(const char* file, const char* name) {
  void* const module =
      dlopen((module_folder / file).c_str(), RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  return reinterpret_cast<Function*>(module != nullptr ? dlsym(module, name) : nullptr);
}

}  // namespace vernier::base
