// A module holds a part of the host or of a plugin that needs a library which is slow to load. It
// lies beside the folder of plugins, and is loaded only when that part is used.
#pragma once

#include <dlfcn.h>

#include <filesystem>

namespace vernier {

/// Returns a function of a module, which then stays loaded. If it returns null, `dlerror` says why.
template <class Function>
Function* find_in_module(const std::filesystem::path& plugin_folder, const char* file,
                         const char* name) {
  void* const module =
      dlopen((plugin_folder.parent_path() / file).c_str(), RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  return reinterpret_cast<Function*>(module != nullptr ? dlsym(module, name) : nullptr);
}

}  // namespace vernier
