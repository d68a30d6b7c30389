// A config as Python gives it.
#pragma once

#include <vernier/host/config.hpp>

#include "plugin_library.hpp"

namespace vernier::python {

struct ConfigSource {
  /// One of these two is empty.
  std::string file;
  std::string toml;
  /// As for `--set`.
  std::vector<std::string> assignments;
  /// Null when there are no plugin classes. They must outlive all that is made from the config.
  std::shared_ptr<PluginLibrary> plugins;

  host::Config load() const {
    host::Config config = file.empty() ? host::Config::parse(toml) : host::Config::load(file);
    for (const std::string& assignment : assignments) config = config.with(assignment);
    return plugins ? config.with_plugins(plugins->raw()) : config;
  }
};

}  // namespace vernier::python
