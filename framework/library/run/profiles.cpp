#include "run/profiles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/limiter.hpp>

#include "io/words.hpp"

namespace vernier::host {
namespace {

std::vector<std::string> settable_tables() {
  return {"seed", "checker", "ik", "motion", "planner", "stage", "job"};
}

std::string table_of(const std::string& key) { return key.substr(0, key.find_first_of(".[")); }

struct NodeOfSetting {
  ConfigNode operator()(bool value) const {
    return {.type = ConfigNode::Type::boolean, .number = value ? 1.0 : 0.0};
  }
  ConfigNode operator()(double value) const {
    const bool is_whole = std::abs(value) < 1e18 && value == std::round(value);
    return {.type = is_whole ? ConfigNode::Type::integer : ConfigNode::Type::real, .number = value};
  }
  ConfigNode operator()(const std::string& value) const {
    return {.type = ConfigNode::Type::text, .text = value};
  }
  template <class Item>
  ConfigNode operator()(const std::vector<Item>& items) const {
    ConfigNode list{ConfigNode::Type::list};
    for (const Item& item : items) list.items.push_back((*this)(item));
    return list;
  }
};

/// Returns the lower and the upper limit of each joint, as far as some stages set them.
State limits_set_by(const PlannerConfig& config, const World& world, CallContext& call) {
  State limits;
  for (std::size_t j = 0; j < world.space().dimension(); ++j)
    limits.insert(limits.end(), {-unbounded, unbounded});
  for (const auto& choice : config.stages) {
    const Instance stage(*choice, world.dependencies(), call);
    const auto limiter = stage.object().find<Limiter>();
    for (std::size_t j = 0; limiter && j < world.space().dimension(); ++j)
      limiter->narrow(j, limits[2 * j], limits[2 * j + 1]);
  }
  return limits;
}

}  // namespace

Settings lasting_settings(Settings settings) {
  settings.erase("seed");
  settings.erase("planner.time_limit");
  return settings;
}

Profiles::Profiles(const CheckedConfig& config, Registry& registry, const WorldLoader& loader)
    : root_{ConfigNode::Type::table, "", config.root().where, config.root().directories},
      registry_(registry),
      loader_(loader),
      own_{std::make_shared<PlannerConfig>(config, registry)} {
  own_.time_limit = own_.config->time_limit;
  for (const std::string& table : settable_tables()) {
    if (const ConfigNode* node = config.root().find(table)) root_.items.push_back(*node);
  }
}

CheckedConfig Profiles::changed_config(const Settings& settings) const {
  const std::vector<std::string> tables = settable_tables();
  const std::size_t stage_count = own_.config->stages.size();
  ConfigNode root = root_;
  for (const auto& [key, setting] : settings) {
    ConfigNode value = std::visit(NodeOfSetting(), setting);
    value.relocate("set " + key, root_.directories);
    const std::string table = table_of(key);
    if (table == "map" || table == "robot")
      value.refuse("a query changes the map by 'changes', and the robot by 'hold'");
    if (std::ranges::count(tables, table) == 0)
      value.refuse(fmt::format("a query cannot set '{}'{}", table, suggest(table, tables)));
    Limits().check("nesting", static_cast<double>(std::ranges::count(key, '.')), value.where);
    assign(root, key, value);
    const std::vector<ConfigNode> stages = root.entry("stage").as_list();
    if (table == "stage" && stages.size() > stage_count && !stages.back().find("plugin") &&
        stages.back().is_table() && !settings.contains(fmt::format("stage.{}.plugin", stage_count)))
      value.refuse(fmt::format("the config has {} stages, which count from 0", stage_count));
  }
  return CheckedConfig(std::move(root));
}

Profile Profiles::make(const Settings& settings, CallContext& call) const {
  const CheckedConfig config = changed_config(settings);
  Profile profile{std::make_shared<PlannerConfig>(config, registry_)};
  const auto sets = [&](const char* table) {
    return std::ranges::any_of(settings,
                               [&](const auto& each) { return table_of(each.first) == table; });
  };
  const World& world = loader_.world();
  if (sets("checker") || sets("ik") || sets("motion") ||
      (sets("stage") &&
       limits_set_by(*profile.config, world, call) != limits_set_by(*own_.config, world, call)))
    profile.world = loader_.world_for(config, call);
  return profile;
}

Profile Profiles::with(const Settings& settings, CallContext& call) {
  constexpr std::size_t most_kept = 8;
  if (settings.empty()) return own_;
  const Settings lasting = lasting_settings(settings);
  const bool sets_seed = settings.contains("seed");
  const bool sets_time = settings.contains("planner.time_limit");

  Profile profile = own_;
  if (!lasting.empty()) {
    const auto known = std::ranges::find(kept_, lasting, &std::pair<Settings, Profile>::first);
    if (known != kept_.end()) {
      kept_.splice(kept_.begin(), kept_, known);
    } else {
      kept_.emplace_front(lasting, make(lasting, call));
      if (kept_.size() > most_kept) kept_.pop_back();
    }
    profile = kept_.front().second;
    profile.time_limit = profile.config->time_limit;
  }
  if (!sets_seed && !sets_time) return profile;
  const CheckedConfig config = changed_config(settings);
  if (sets_seed) profile.seed = config.seed();
  if (sets_time) profile.time_limit = PlannerConfig(config, registry_).time_limit;
  return profile;
}

}  // namespace vernier::host
