#include "config/checked_config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/description.hpp>

#include "io/input.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

const Declarations& planner_keys() {
  return declare_once([](Parameters& keys) {
    keys.real("time_limit",
              fmt::format("Time for one query, or for one step of a drive; {} by default",
                          standard_time_limit))
        .above(0)
        .unit("s");
    keys.real("improve_for",
              "Time to go on after the first answer, for a better final result. It lies within "
              "`time_limit`")
        .between(0, 1e9)
        .unit("s");
    keys.integer("improve_threads", "The number of threads that `improve_for` uses; 1 by default")
        .between(1, 256);
  });
}

const Declarations& robot_keys() {
  return declare_once([](Parameters& keys) {
    keys.real("start_tolerance", 1e-4,
              "How far outside its limits a joint may start. The path first moves it back inside")
        .at_least(1e-4)
        .unit("rad or m");
    keys.boolean("escape", false,
                 "On a map of cells: a round robot may start in the inflation, and a vehicle may "
                 "start with a slight overlap. It drives away from the obstacle");
  });
}

const Declarations& stage_keys() {
  return declare_once([](Parameters& keys) {
    keys.boolean("optional", false,
                 "If the stage fails, or the host refuses its path, go on without it and warn")
        .defaults_to("");
  });
}

}  // namespace

const Declarations& limit_keys() {
  return declare_once([](Parameters& keys) {
    for (const LimitInfo& limit : limit_table) {
      keys.integer(limit.name, static_cast<std::int64_t>(limit.standard), limit.help)
          .between(1, limit.most);
    }
  });
}

const Declarations& top_keys() {
  return declare_once([](Parameters& keys) {
    keys.integer("seed", 0, "The source of all randomness").at_least(0);
    keys.path("plugin_path", "Folders or libraries in which to look for plugins first")
        .list()
        .defaults_to("[]");
  });
}

const Declarations& drive_keys() {
  return declare_once([](Parameters& keys) {
    keys.slot("prior", "map",
              "A map that the robot starts with: a file's path, or a table like [map]");
    keys.integer("coarsen",
                 "Start with the true map, averaged over squares of this many cells a side")
        .between(1, 1e6);
    keys.real("unknown_cost", "The cost assumed where nothing is known; the map's least by default")
        .between(1e-30, 1e30);
    keys.real("step", "How far a grid planner's robot moves between scans; one cell by default")
        .above(0)
        .unit("length");
    keys.integer("max_steps", 200000, "Scans after which a trip ends as a timeout").at_least(1);
    keys.integer("people", 0, "For a navigator: people who walk about near the robot")
        .between(0, 1000);
    keys.real("drift", 0,
              "For a navigator: the error of odometry, as a share of each move and turn")
        .between(0, 0.2);
    Parameter& door = keys.table("door", "For a navigator: a door in the map's free space").list();
    door.real("from", "One end of it").list(2).required();
    door.real("to", "Its other end").list(2).required();
    door.integer("shuts", 0, "It shuts at this step of each trip").at_least(0);
    door.integer("opens", "It opens again at this step; by default never").at_least(0);
  });
}

Declarations host_keys(std::string_view kind) {
  if (kind == "planner") return planner_keys();
  return kind == "robot" ? robot_keys() : kind == "stage" ? stage_keys() : Declarations();
}

bool takes_over(const vernier_plugin& plugin, std::string_view key) {
  const bool is_planner = plugin.kind == std::string_view("planner");
  return key != "time_limit" &&
         std::ranges::any_of(declarations(plugin.parameters), [&](const vernier_parameter* own) {
           return own->name == key || (!is_planner && own->name == std::string_view("*"));
         });
}

Declarations keys_of(const vernier_plugin& plugin) {
  const std::string_view kind = plugin.kind;
  Declarations keys = declarations(plugin.parameters);
  for (const vernier_parameter* key : host_keys(kind)) {
    if (!takes_over(plugin, key->name)) keys.push_back(key);
  }
  return keys;
}

Limits read_limits(const ConfigNode& root) {
  const ConfigNode table = root.entry("limits");
  CheckedValue checked(VERNIER_TYPE_TABLE, table);
  check_table(table, limit_keys(), "[limits]", {}, checked);
  Limits limits;
  for (const Value& limit : checked.value().items()) limits.set(limit.key(), limit.real());
  return limits;
}

void require_known_keys(const ConfigNode& table, const std::string& owner,
                        const std::vector<std::string>& known) {
  if (!table.is_table()) table.refuse(owner + " must be a table, not " + table.spelling());
  for (const ConfigNode& entry : table.items) {
    if (std::find(known.begin(), known.end(), entry.key) != known.end()) continue;
    entry.refuse(fmt::format("{} has no key '{}'{}", owner, entry.key, suggest(entry.key, known)));
  }
}

CheckedConfig::CheckedConfig(const Config& config) : CheckedConfig(tree(config)) {
  map_ = config.map_;
  libraries_ = config.libraries_;
}

CheckedConfig::CheckedConfig(ConfigNode root) : root_(std::move(root)) {
  require_known_keys(root_, "the config",
                     {"map", "robot", "checker", "ik", "motion", "planner", "stage", "job", "query",
                      "sensor", "drive", "bench", "limits", "plugin_path", "seed", "include"});
  if (const ConfigNode* include = root_.find("include")) include->refuse("only a file can include");
  limits_ = read_limits(root_);

  ConfigNode top{ConfigNode::Type::table, "", root_.where};
  for (const char* key : {"seed", "plugin_path"}) {
    if (const ConfigNode* entry = root_.find(key)) top.items.push_back(*entry);
  }
  CheckedValue checked(VERNIER_TYPE_TABLE, top);
  check_table(top, top_keys(), "the config", {}, checked);
  seed_ = static_cast<std::uint64_t>(checked.value()["seed"].integer());
  for (const Value& folder : checked.value()["plugin_path"].items()) {
    plugin_path_.push_back(folder.text());
  }
}

}  // namespace vernier::host
