// The keys that belong to the host rather than to a plugin.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include <vernier/description.hpp>
#include <vernier/host/config.hpp>

#include "config/parameters.hpp"
#include "io/inputs.hpp"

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

/// These return the declarations of the keys of [limits], of [drive], and outside any table.
const Declarations& top_keys();
const Declarations& limit_keys();
const Declarations& drive_keys();
/// Returns the keys that every plugin of a kind takes beside its own parameters.
Declarations host_keys(std::string_view kind);
/// Returns all the keys of a plugin's table: the plugin's own, and then the host's.
Declarations keys_of(const vernier_plugin& plugin);
/// Says whether a plugin has a parameter named like one of the host's keys, or is a robot or a
/// stage that takes any key. It then keeps the name and goes without the host's key, so that older
/// plugins still work.
bool takes_over(const vernier_plugin& plugin, std::string_view key);

/// Throws InputError unless a map's frame is finite, and its cells have a size.
void require_sound(const Frame& frame);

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

  static bool asks_for_recording(const Config& config) { return config.is_recording_; }

  const ConfigNode& root() const { return root_; }
  const Limits& limits() const { return limits_; }
  std::uint64_t seed() const { return seed_; }
  const std::vector<std::string>& plugin_path() const { return plugin_path_; }
  /// A program may give a map and libraries of plugins beside the text. The map may be null.
  const std::shared_ptr<const CostGrid>& map() const { return map_; }
  const std::vector<const vernier_library*>& libraries() const { return libraries_; }
  /// Returns what stands between the plugins and their machine. By default it passes all through.
  const std::shared_ptr<Inputs>& inputs() const { return inputs_; }
  /// A replay may give cells to paste over the config's own map. They may be null.
  const std::shared_ptr<const CostGrid>& pasted_cells() const { return pasted_cells_; }
  void set_cells(std::shared_ptr<const CostGrid> cells, bool is_whole_map) {
    (is_whole_map ? map_ : pasted_cells_) = std::move(cells);
  }
  void set_inputs(std::shared_ptr<Inputs> inputs) { inputs_ = std::move(inputs); }

 private:
  ConfigNode root_;
  Limits limits_;
  std::uint64_t seed_ = 0;
  std::vector<std::string> plugin_path_;
  std::shared_ptr<const CostGrid> map_;
  std::shared_ptr<const CostGrid> pasted_cells_;
  std::vector<const vernier_library*> libraries_;
  std::shared_ptr<Inputs> inputs_ = std::make_shared<Inputs>();
};

/// Refuses any key of a table that is not among `known`.
void require_known_keys(const ConfigNode& table, const std::string& owner,
                        const std::vector<std::string>& known);

}  // namespace vernier::host
