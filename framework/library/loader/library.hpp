// One shared library, opened and held to the ABI.
#pragma once

#include <vernier/abi.h>

#include <array>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace vernier::host {

inline constexpr std::array plugin_kinds{"map",     "robot", "checker", "searcher",
                                         "planner", "stage", "sensor",  "ik",
                                         "motion",  "query", "job"};

/// A plugin of a kind must offer one of the interfaces that stand beside that kind here.
inline constexpr std::array<std::pair<const char*, const char*>, 16> main_interfaces{{
    {"map", VERNIER_GRID_ID},
    {"map", VERNIER_GEOMETRY_ID},
    {"robot", VERNIER_ROBOT_ID},
    {"checker", VERNIER_CHECKER_ID},
    {"searcher", VERNIER_GRAPH_SEARCHER_ID},
    {"searcher", VERNIER_GRID_SEARCHER_ID},
    {"searcher", VERNIER_REALTIME_SEARCHER_ID},
    {"planner", VERNIER_PLANNER_ID},
    {"planner", VERNIER_NAVIGATOR_ID},
    {"stage", VERNIER_STAGE_ID},
    {"sensor", VERNIER_SENSOR_ID},
    {"ik", VERNIER_IK_ID},
    {"motion", VERNIER_MOTION_GENERATOR_ID},
    {"motion", VERNIER_BLENDER_ID},
    {"query", VERNIER_QUERY_READER_ID},
    {"job", VERNIER_JOB_PLANNER_ID},
}};

/// A plugin's descriptor, which keeps its library loaded.
struct Plugin {
  std::shared_ptr<void> library;
  std::string file;
  std::string kind;
  std::string name;
  /// A class of two kinds is two plugins, each with a copy of the descriptor that has its kind.
  std::shared_ptr<const vernier_plugin> raw;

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
