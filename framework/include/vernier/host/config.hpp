// A TOML config. Its keys are checked when a pipeline is made from it.
#pragma once

#include <vernier/abi/plugin.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/cost_grid.hpp>

namespace vernier::host {

struct ConfigNode;

/// Cheap to copy, and safe to share between threads. Faults throw InputError.
class Config {
 public:
  /// Reads a file and all that it includes.
  static Config load(const std::string& path);
  /// Reads text, as if from a file in `directory`.
  static Config parse(std::string_view toml, const std::string& directory = ".");

  /// A copy with one key changed, as by `--set`: "planner.block_size=8".
  Config with(std::string_view assignment) const;
  /// A copy with a map from memory in place of [map]. Each pipeline edits a copy of its own.
  Config with_map(CostGrid map) const;
  /// A copy that finds these plugins first, as in `with_plugins(vernier::library_of<MyPlanner>())`.
  /// The library must outlive the pipelines.
  Config with_plugins(const vernier_library& library) const;

 private:
  friend class CheckedConfig;
  explicit Config(std::shared_ptr<const ConfigNode> root) : root_(std::move(root)) {}

  std::shared_ptr<const ConfigNode> root_;
  std::vector<std::string> files_;
  std::shared_ptr<const CostGrid> map_;
  std::vector<const vernier_library*> libraries_;
};

}  // namespace vernier::host
