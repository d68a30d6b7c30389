// Finds plugins, opening as few libraries as it can.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>
#include <vernier/host/log.hpp>

#include "config/checked_config.hpp"
#include "loader/library.hpp"

namespace vernier::host {

/// Looks among the program's own, then in the config's `plugin_path`, then VERNIER_PLUGIN_PATH,
/// then beside this library. Each entry is a folder or one library. A broken library is reported
/// once and skipped.
class Registry {
 public:
  Registry(const CheckedConfig& config, Log log);
  /// For no config.
  explicit Registry(Log log) : Registry(CheckedConfig(ConfigNode()), std::move(log)) {}

  /// Every plugin that is not hidden by an earlier one of the same kind and name.
  Plugins all();
  std::vector<std::string> names_of(const std::string& kind);
  /// Null when there is none.
  std::shared_ptr<const Plugin> find(const std::string& kind, const std::string& name);

  /// The map plugin that recognises a file; null when there is none.
  std::shared_ptr<const Plugin> reader_of(const std::string& path);
  /// Returns the query reader that recognises a file, or null. It asks the shipped plugins only if
  /// `among_shipped`, and opens no Python file.
  std::shared_ptr<const Plugin> query_reader_of(const std::string& path, bool among_shipped);

  /// Finds the plugin that a node names, as text or by the `plugin` key of a table, and checks
  /// the table against it. `standard` is the plugin for a table that names none; a map's follows
  /// from its file. Throws InputError.
  std::shared_ptr<CheckedValue> choose(const ConfigNode& slot, const std::string& kind,
                                       const std::string& standard = "");
  /// Checks a table against a plugin's parameters, and fills in the defaults. Throws InputError.
  std::shared_ptr<CheckedValue> with_parameters(const std::shared_ptr<const Plugin>& plugin,
                                                const ConfigNode& table);
  /// Takes out of a config the keys that only a replaced plugin took.
  void drop_left_overs(ConfigNode& node);

 private:
  const Plugins& open(const std::string& file);
  template <class Suits>
  std::shared_ptr<const Plugin> first_in(const std::vector<std::string>& files, const Suits& suits);
  /// The first plugin that suits. Shipped libraries with the `likely` names are opened first.
  template <class Suits>
  std::shared_ptr<const Plugin> search(const std::vector<std::string>& likely, const Suits& suits);
  std::shared_ptr<const Plugin> named(const ConfigNode& name, const std::string& kind);
  std::shared_ptr<const Plugin> reader_for(const ConfigNode& file);

  Plugins own_plugins_;
  std::vector<std::string> user_libraries_;
  std::string shipped_folder_;
  std::map<std::string, Plugins> opened_;
  Log log_;
  int depth_ = 0;
};

/// Whether a file with this extension is the image of a ROS map, which is read through its YAML.
bool is_map_image(const std::string& extension);

}  // namespace vernier::host
