#include "run/world_loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vernier/plugin.hpp>

#include "grid_world/grid_world.hpp"
#include "io/words.hpp"
#include "scene_world/scene_world.hpp"

namespace vernier::host {
namespace {

/// Every kind of world. The last also takes the maps that fit no other.
constexpr std::array world_kinds{&grid_world_kind, &scene_world_kind};

/// How many of a table's keys are a plugin's own, or look like a misspelling of one. Text under any
/// key may be a file that it takes.
std::size_t keys_that_fit(const ConfigNode& table, const Plugin& plugin) {
  std::vector<std::string> names;
  bool takes_file = false;
  for (const vernier_parameter* each : keys_of(*plugin.raw)) {
    names.emplace_back(each->name);
    takes_file |= each->type == VERNIER_TYPE_PATH;
  }
  return std::ranges::count_if(table.items, [&](const ConfigNode& entry) {
    return std::ranges::count(names, entry.key) > 0 || nearest_name(entry.key, names) ||
           (takes_file && entry.type == ConfigNode::Type::text);
  });
}

/// It stops at the first that takes every key, so that a small job does not load the heavy plugins.
std::string default_robot(const ConfigNode& table, Registry& registry) {
  std::string best;
  std::size_t most = 0;
  for (const WorldKind* kind : world_kinds) {
    for (const char* name : kind->default_robots) {
      const auto plugin = registry.find("robot", name);
      const std::size_t count = plugin ? keys_that_fit(table, *plugin) : 0;
      // Where nothing else fits, the message should say that a plugin is missing.
      if (best.empty() || (count >= most && (count > 0 || !plugin))) best = name;
      most = std::max(most, count);
      if (count == table.items.size()) return best;
    }
  }
  return best;
}

/// For a [map] with no file to recognise: that of the kind which the robot or the keys belong to.
std::string default_map(const ConfigNode& table, const Plugin& robot, Registry& registry) {
  if (table.find("file") != nullptr || table.find("plugin") != nullptr) return "";
  for (const WorldKind* kind : world_kinds) {
    if (kind->default_map == nullptr) continue;
    if (robot.offers(kind->map_interface)) return kind->default_map;
    const auto plugin = table.items.empty() ? nullptr : registry.find("map", kind->default_map);
    if (plugin && std::ranges::any_of(declarations(plugin->raw->parameters), [&](auto* key) {
          return table.find(key->name) != nullptr;
        })) {
      return kind->default_map;
    }
  }
  return "";
}

/// Makes the solver and the motions that the config has tables for, to find the faults in those.
void check_tools(const World& world, bool names_solver, CallContext& call) {
  // A solver that the config names must fit its robot, whether or not a query needs it.
  if (names_solver) {
    try {
      world.solver(call);
    } catch (const Error& error) {
      if (error.status() != Status::invalid_query) throw;
      throw InputError(fmt::format("{}: {}", world.parts().ik_choice->where, error.what()));
    }
  }
  for (const ConfigNode& table : world.parts().motion_tables.items) {
    try {
      world.motion(table.key, call);
    } catch (const Error& error) {
      if (error.status() != Status::invalid_query) throw;
      table.refuse(error.what());
    }
  }
}

}  // namespace

std::shared_ptr<CheckedValue> choose_robot(const CheckedConfig& config, Registry& registry) {
  const ConfigNode table = config.root().entry("robot");
  const bool is_named = !table.is_table() || table.find("plugin") != nullptr;
  return registry.choose(table, "robot", is_named ? "" : default_robot(table, registry));
}

std::vector<std::shared_ptr<const CheckedValue>> choose_stages(const CheckedConfig& config,
                                                               Registry& registry) {
  std::vector<std::shared_ptr<const CheckedValue>> stages;
  if (const ConfigNode* listed = config.root().find("stage")) {
    for (ConfigNode& stage : listed->as_list()) {
      stage.key = "stage";
      stages.push_back(registry.choose(stage, "stage"));
    }
  }
  return stages;
}

WorldLoader::WorldLoader(const CheckedConfig& config, Registry& registry,
                         std::shared_ptr<CostGrid> own_map)
    : registry_(registry),
      checker_table_(config.root().entry("checker")),
      files_(config.limits(), config.inputs()),
      pasted_cells_(config.pasted_cells()) {
  parts_.robot_choice = choose_robot(config, registry);
  if (!own_map && config.map()) {
    if (const ConfigNode* table = config.root().find("map");
        table != nullptr && table->find("keepout") != nullptr) {
      table->find("keepout")->refuse(
          "keepout: a map from memory takes the place of [map], so block the zones in its own "
          "cells");
    }
    config.limits().check("cells", static_cast<double>(config.map()->frame().cell_count()),
                          "the map from memory");
    own_map = std::make_shared<CostGrid>(*config.map());
  }
  parts_.own_map = std::move(own_map);
  if (parts_.own_map) {
    kind_ = &grid_world_kind;
  } else {
    const ConfigNode table = config.root().entry("map");
    const std::string standard = default_map(table, *parts_.robot_choice->plugin, registry);
    if (standard.empty() && config.root().find("map") == nullptr) {
      config.root().refuse("the config needs a [map] table");
    }
    map_choice_ = registry.choose(table, "map", standard);
    parts_.map_plugin = map_choice_->plugin;
    kind_ = *std::find_if(world_kinds.begin(), world_kinds.end() - 1, [&](const WorldKind* kind) {
      return map_choice_->plugin->offers(kind->map_interface);
    });
  }
  choose_tools(config, parts_);
  names_solver_ = config.root().find("ik") != nullptr;
}

void WorldLoader::choose_tools(const CheckedConfig& config, WorldParts& parts) const {
  if (const ConfigNode* table = config.root().find("ik")) {
    parts.ik_choice = registry_.choose(*table, "ik", scene_world_kind.default_ik);
  } else if (kind_->default_ik != nullptr && registry_.find("ik", kind_->default_ik)) {
    parts.ik_choice = registry_.choose(config.root().entry("ik"), "ik", kind_->default_ik);
  }
  parts.motion_tables = config.root().entry("motion");
  if (!parts.motion_tables.is_table())
    parts.motion_tables.refuse(
        "[motion.NAME] holds a motion's parameters; to use a motion, name it in a query");
  parts.limiters = choose_stages(config, registry_);
  std::erase_if(parts.limiters,
                [](const auto& stage) { return !stage->plugin->offers(VERNIER_LIMITER_ID); });
}

World& WorldLoader::load(CallContext& call) {
  parts_.checker_choice = registry_.choose(checker_table_, "checker", kind_->default_checker);
  Dependencies& loaded = parts_.loaded = {.files = &files_, .registry = &registry_};
  loaded.map = map_choice_ ? map_.emplace(*map_choice_, loaded, call).object()
                           : Object(detail::lend_object(*parts_.own_map));
  loaded.robot = robot_.emplace(*parts_.robot_choice, loaded, call).object();
  if (robot_->require<Robot>()->space().dimension() == 0) {
    throw InputError(fmt::format("{}: the robot has no joint", parts_.robot_choice->where));
  }
  world_ = kind_->make(parts_, call);
  if (pasted_cells_) world_->paste(*pasted_cells_, call);
  check_tools(*world_, names_solver_, call);
  // Opening these libraries now keeps that out of the first query's time.
  for (const char* name : {default_motion, "linear"}) {
    if (world_->arm() != nullptr) registry_.find("motion", name);
  }
  return *world_;
}

std::shared_ptr<World> WorldLoader::world_for(const CheckedConfig& config,
                                              CallContext& call) const {
  WorldParts parts = parts_;
  parts.checker_choice =
      registry_.choose(config.root().entry("checker"), "checker", kind_->default_checker);
  choose_tools(config, parts);
  std::shared_ptr<World> world = world_->rebuilt(parts, call);
  check_tools(*world, config.root().find("ik") != nullptr, call);
  return world;
}

}  // namespace vernier::host
