// The folder that holds the plugin which includes this header.
#pragma once

#include <dlfcn.h>

#include <filesystem>

namespace vernier::base {

/// The folder is looked up when the plugin is loaded, since the working folder may change later.
inline const std::filesystem::path plugin_folder = []() noexcept {
  Dl_info plugin{};
  dladdr(&plugin_folder, &plugin);
  std::error_code error;
  return std::filesystem::canonical(plugin.dli_fname, error).parent_path();
}();

}  // namespace vernier::base
