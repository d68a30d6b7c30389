// A ConfigSource is a config as Python gives it, which can then be loaded without the GIL.
#pragma once

#include <vernier/host/config.hpp>

#include "plugin_library.hpp"

namespace vernier::python {

struct ConfigSource {
  /// One of these two is empty.
  std::string file;
  std::string toml;
  /// Each is written as for `--set`.
  std::vector<std::string> assignments;
  /// This is null if there are no plugin classes. It must outlive all that the config makes.
  std::shared_ptr<PluginLibrary> plugins;

  host::Config load() const {
    host::Config config = file.empty() ? host::Config::parse(toml) : host::Config::load(file);
    for (const std::string& assignment : assignments) config = config.with(assignment);
    return plugins ? config.with_plugins(plugins->raw()) : config;
  }
};

}  // namespace vernier::python
