// The keys that belong to the host rather than to a plugin.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include <vernier/description.hpp>
#include <vernier/host/config.hpp>

#include "config/parameters.hpp"

namespace vernier::host {

inline constexpr double standard_time_limit = 30;

/// Declares keys once and never destroys them, so that a host in a static variable can use them to
/// its end.
template <class Declare>
const Declarations& declare_once(Declare declare) {
  struct Declared {
    Parameters parameters;
    Declarations list;
  };
  static const Declared* const declared = [&] {
    auto* made = new Declared;
    declare(made->parameters);
    made->list = declarations(made->parameters.raw());
    return made;
  }();
  return declared->list;
}

/// These return the declarations of the keys of [limits] and of [drive].
const Declarations& limit_keys();
const Declarations& drive_keys();
/// Returns the keys that every plugin of a kind takes beside its own parameters.
Declarations host_keys(std::string_view kind);
/// Returns all the keys of a plugin's table: the plugin's own, and then the host's.
Declarations keys_of(const vernier_plugin& plugin);
/// Says whether a plugin has a parameter named like one of the host's keys, or is a robot that
/// takes any key. It then keeps the name and goes without the host's key, so that older plugins
/// still work.
bool takes_over(const vernier_plugin& plugin, std::string_view key);

/// Reads the [limits] of a config.
Limits read_limits(const ConfigNode& root);

/// A config whose top level has been checked.
class CheckedConfig {
 public:
  explicit CheckedConfig(const Config& config);
  explicit CheckedConfig(ConfigNode root);

  static const ConfigNode& tree(const Config& config) { return *config.root_; }
  /// Returns the file that the config was loaded from, and the files that it includes.
  static const std::vector<std::string>& files(const Config& config) { return config.files_; }

  const ConfigNode& root() const { return root_; }
  const Limits& limits() const { return limits_; }
  std::uint64_t seed() const { return seed_; }
  const std::vector<std::string>& plugin_path() const { return plugin_path_; }
  /// A program may give a map and libraries of plugins beside the text. The map may be null.
  const std::shared_ptr<const CostGrid>& map() const { return map_; }
  const std::vector<const vernier_library*>& libraries() const { return libraries_; }

 private:
  ConfigNode root_;
  Limits limits_;
  std::uint64_t seed_ = 0;
  std::vector<std::string> plugin_path_;
  std::shared_ptr<const CostGrid> map_;
  std::vector<const vernier_library*> libraries_;
};

/// Refuses any key of a table that is not among `known`.
void require_known_keys(const ConfigNode& table, const std::string& owner,
                        const std::vector<std::string>& known);

}  // namespace vernier::host
