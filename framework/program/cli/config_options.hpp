// The config that a command line describes.
#pragma once

#include <string>
#include <vector>

#include "config/config_node.hpp"

namespace vernier::host {

struct ConfigOptions {
  /// A config or, where `may_be_map`, a map that is to be planned on without one.
  std::string file;
  bool may_be_map = false;
  /// Of --set.
  std::vector<std::string> assignments;
  /// As typed; empty when not given.
  std::string start;
  std::string goal;
  std::string radius;

  /// Throws InputError, also if one of `outputs` is a file of the config.
  ConfigNode load(const std::vector<std::string>& outputs = {}) const;
};

}  // namespace vernier::host
