// A config chooses the plugins of a pipeline and gives their parameters. Its keys are checked when
// a pipeline is made from it, and not when it is read.
#pragma once

#include <vernier/abi/plugin.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include <vernier/cost_grid.hpp>
#include <vernier/host/log.hpp>

namespace vernier::host {

struct ConfigNode;

/// A Config never changes. It is cheap to copy, and threads may share it.
class Config {
 public:
  /// Reads a TOML file and the files that it includes. Throws InputError if any of them cannot be
  /// read or is not TOML.
  static Config load(const std::string& path);
  /// Reads TOML text as if it were a file in `directory`. Throws InputError as `load` does.
  static Config parse(std::string_view toml, const std::string& directory = ".");

  /// Returns a copy with one key changed, as `--set` does: "planner.block_size=8". Throws
  /// InputError if the assignment is malformed.
  Config with(std::string_view assignment) const;
  /// Returns a copy that uses a map from memory in place of [map]. Each pipeline edits its own copy
  /// of the map. Throws InputError if the map's frame is not finite, or its cells have no size.
  Config with_map(CostGrid map) const;
  /// Returns a copy that looks for plugins in this library first, as in
  /// `with_plugins(vernier::library_of<MyPlanner>())`. The library must outlive the pipelines.
  Config with_plugins(const vernier_library& library) const;
  /// Returns a copy whose pipelines keep what `Pipeline::record` needs. They copy each file that
  /// they read to a temporary folder.
  Config with_recording() const;

 private:
  friend class CheckedConfig;
  explicit Config(std::shared_ptr<const ConfigNode> root) : root_(std::move(root)) {}

  std::shared_ptr<const ConfigNode> root_;
  std::vector<std::string> files_;
  std::shared_ptr<const CostGrid> map_;
  std::vector<const vernier_library*> libraries_;
  bool is_recording_ = false;
};

/// A ParameterInfo describes one key of a plugin's table.
struct ParameterInfo {
  std::string name;
  /// `takes` says in words which values are valid, such as "an integer from 1 to 64".
  std::string takes;
  std::string help;
  std::optional<std::string> unit;
  /// The default is written as TOML, such as "[0, 0, 0]".
  std::optional<std::string> default_value;
  bool required = false;
  /// If the parameter is a table, these are its keys.
  std::vector<ParameterInfo> fields;
};

/// A PluginInfo holds what a plugin declares about itself.
struct PluginInfo {
  std::string kind;
  std::string name;
  std::string version;
  std::string summary;
  /// The plugin's own keys come first, and then those that the host adds, such as `time_limit`.
  std::vector<ParameterInfo> parameters;
};

/// Lists every plugin that the config could name. A library that cannot be loaded is skipped with a
/// warning. Throws InputError if the config's top level has a fault.
std::vector<PluginInfo> list_plugins(const Config& config, Log log = {});

}  // namespace vernier::host
