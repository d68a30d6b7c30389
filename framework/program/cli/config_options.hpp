// The config that a command line describes.
#pragma once

#include <string>
#include <vector>

#include "config/config_node.hpp"

namespace vernier::host {

struct ConfigOptions {
  /// The file is a config. If `may_be_map` is set, it may instead be a map to plan on.
  std::string file;
  bool may_be_map = false;
  /// The arguments of --set.
  std::vector<std::string> assignments;
  /// These hold the flags' text as it was typed, and are empty for a flag that was not given.
  std::string start;
  std::string goal;
  std::string radius;

  /// Throws InputError, also if one of `outputs` is a file of the config.
  ConfigNode load(const std::vector<std::string>& outputs = {}) const;
};

}  // namespace vernier::host
