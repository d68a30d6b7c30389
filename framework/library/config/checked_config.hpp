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

/// Declarations that are never destroyed, so that a host held in a static can use them to its end.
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

/// The declarations of the host's own keys.
const Declarations& limit_keys();
const Declarations& drive_keys();
/// What every plugin of a kind takes beside its own parameters.
Declarations host_keys(std::string_view kind);
/// All the keys of a plugin's table: its own, and then the host's.
Declarations keys_of(const vernier_plugin& plugin);
/// Whether a robot has a parameter by the name of one of the host's keys, or takes any key. The
/// host's keys came with release 1.1, so such a robot keeps the name, and goes without that key.
bool takes_over(const vernier_plugin& robot, std::string_view key);

/// The [limits] of a config.
Limits read_limits(const ConfigNode& root);

/// A config whose top level has been checked.
class CheckedConfig {
 public:
  explicit CheckedConfig(const Config& config);
  explicit CheckedConfig(ConfigNode root);

  static const ConfigNode& tree(const Config& config) { return *config.root_; }
  /// The file that it was loaded from, and those that it includes.
  static const std::vector<std::string>& files(const Config& config) { return config.files_; }

  const ConfigNode& root() const { return root_; }
  const Limits& limits() const { return limits_; }
  std::uint64_t seed() const { return seed_; }
  const std::vector<std::string>& plugin_path() const { return plugin_path_; }
  /// What a program has given beside the text. The map may be null.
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
