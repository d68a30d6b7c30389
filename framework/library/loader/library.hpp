// One shared library, opened and held to the ABI.
#pragma once

#include <vernier/abi/plugin.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

namespace vernier::host {

inline constexpr std::array plugin_kinds{"map",     "robot", "checker", "searcher",
                                         "planner", "stage", "sensor",  "ik",
                                         "motion",  "query", "job"};

/// A plugin's descriptor, which keeps its library loaded.
struct Plugin {
  std::shared_ptr<void> library;
  std::string file;
  std::string kind;
  std::string name;
  const vernier_plugin* raw = nullptr;

  bool has(std::uint32_t flag) const { return (raw->flags & flag) != 0; }
  bool offers(std::string_view interface_id) const;
  /// "planner 'cfa_star'".
  std::string title() const { return kind + " '" + name + "'"; }
};

using Plugins = std::vector<std::shared_ptr<const Plugin>>;

/// A letter, and then letters, digits, _ and -.
bool is_plugin_name(std::string_view name);

/// The plugins of a library or a .py file. Throws an InputError that names the file and the cause.
Plugins load_library(const std::string& file);
/// The same for plugins that are part of this program.
Plugins plugins_of(const vernier_library& library);

}  // namespace vernier::host
