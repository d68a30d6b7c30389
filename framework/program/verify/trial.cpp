#include "verify/trial.hpp"

#include <fmt/core.h>

#include "io/assets.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

/// The first table in a config that names the plugin.
const ConfigNode* table_naming(const ConfigNode& node, const std::string& name) {
  if (const ConfigNode* plugin = node.find("plugin"); plugin != nullptr && plugin->text == name)
    return &node;
  for (const ConfigNode& item : node.items) {
    if (const ConfigNode* found = table_naming(item, name)) return found;
  }
  return nullptr;
}

/// The required parameters of a type that the table does not give.
Declarations unmet(const Plugin& plugin, const ConfigNode& table, std::int32_t type) {
  Declarations all = declarations(plugin.raw->parameters);
  std::erase_if(all, [&](const vernier_parameter* parameter) {
    return parameter->type != type || (parameter->flags & VERNIER_PARAMETER_REQUIRED) == 0 ||
           table.find(parameter->name) != nullptr;
  });
  return all;
}

/// In cells.
constexpr const char* small_outline =
    "[[0.25, 0.15], [-0.15, 0.15], [-0.15, -0.15], [0.25, -0.15]]";

ConfigNode text_setting(const std::string& text) {
  return {.type = ConfigNode::Type::text, .where = "verify", .text = text};
}

}  // namespace

void fail(const std::string& what_to_mend) { throw Verdict{Verdict::Kind::fail, what_to_mend}; }
void skip(const std::string& reason) { throw Verdict{Verdict::Kind::skip, reason}; }

Trial::Trial(std::shared_ptr<const Plugin> plugin, const ConfigNode& user_config,
             std::string folder, std::uint64_t seed, Channel& line)
    : plugin_(std::move(plugin)),
      user_config_(user_config),
      robot_table_(user_config.entry("robot")),
      folder_(std::move(folder)),
      seed_(seed),
      random_(seed),
      line_(line) {
  const ConfigNode* named = table_naming(user_config, plugin_->name);
  table_ = named != nullptr ? *named : user_config.entry(plugin_->kind);
  if (plugin_->kind == "motion") table_ = user_config.entry("motion").entry(plugin_->name);
  // `--set stage.0.KEY=VALUE` makes a list of one table.
  if (table_.items.size() == 1 && table_.type == ConfigNode::Type::list)
    table_ = ConfigNode(table_.items[0]);
  if (!table_.is_table() || (named == nullptr && table_.find("plugin") != nullptr))
    table_ = user_config.entry("");
  assign(table_, "plugin", text_setting(plugin_->name));
  table_.erase("time_limit");
  for (const vernier_parameter* slot : unmet(*plugin_, table_, VERNIER_TYPE_SLOT)) {
    const std::string_view kind = slot->choices;
    if (kind == "planner") assign(table_, slot->name, text_setting("grid_search"));
    if (kind == "searcher") assign(table_, slot->name, text_setting("astar"));
  }
  for (const vernier_parameter* points : unmet(*plugin_, table_, VERNIER_TYPE_POINTS))
    assign(table_, points->name, text_setting(small_outline));
  plugin_path_ = {text_setting(plugin_->file)};
  if (const ConfigNode* more = user_config.find("plugin_path")) {
    for (const ConfigNode& folder_setting : more->as_list()) {
      if (path_exists(folder_setting.path())) plugin_path_.push_back(folder_setting);
    }
  }
  hooks_.progress = [this](double) {
    if (plugin_->offers(VERNIER_NAVIGATOR_ID)) beat();
  };
}

bool Trial::is_for_arms() const {
  return plugin_->kind == "ik" || plugin_->has(VERNIER_NEEDS_SCENE) ||
         plugin_->offers(VERNIER_GEOMETRY_ID);
}

bool Trial::is_for_vehicles() const {
  const bool makes_paths = plugin_->kind == "planner" || plugin_->kind == "stage";
  return makes_paths && plugin_->has(VERNIER_CLAIMS_VEHICLES) &&
         (plugin_->has(VERNIER_NEEDS_GRID) || robot_table_.find("footprint") != nullptr);
}

Drawing Trial::random_map() {
  const int width = 12 + below(36);
  const int height = 12 + below(36);
  Drawing rows(static_cast<std::size_t>(height), std::string(static_cast<std::size_t>(width), '.'));
  for (int count = width * height / (12 + below(24)); count > 0; --count) {
    const int x = below(width);
    const int y = below(height);
    const int dx = below(3) - 1;
    const int dy = below(2);
    for (int i = below(5); i >= 0; --i) {
      const Cell cell{x + i * dx, y + i * dy};
      if (Frame{width, height}.contains(cell))
        rows[static_cast<std::size_t>(cell.y)][static_cast<std::size_t>(cell.x)] = '@';
    }
  }
  return rows;
}

ConfigNode Trial::parse(const std::string& toml) const {
  return parse_toml(toml, "verify", folder_, Limits());
}

std::string Trial::write_sample(const std::string& name) const {
  std::string path = folder_ + "/" + name;
  write_file(path, asset(program_assets(),
                         name == "room.map" ? "templates/common/room.map" : "samples/" + name));
  return path;
}

ConfigNode Trial::config_on(const Drawing* map) {
  ConfigNode root = parse(fmt::format("seed = {}\nplanner = {{plugin = '{}', time_limit = 2}}",
                                      seed_, map == nullptr ? "lazy_grid" : "grid_search"));
  if (map == nullptr) {
    assign(root, "map.file", text_setting(write_sample("scene.yaml")));
    assign(root, "robot.urdf", text_setting(write_sample("arm.urdf")));
  } else {
    write_file(folder_ + "/trial.map",
               fmt::format("type octile\nheight {}\nwidth {}\nmap\n{}\n", map->size(),
                           map->front().size(), join(*map, "\n")));
    assign(root, "map.file", text_setting(folder_ + "/trial.map"));
  }
  assign(root, "plugin_path",
         {.type = ConfigNode::Type::list, .where = "verify", .items = plugin_path_});
  const std::string& kind = plugin_->kind;
  if (kind == "map" || kind == "robot") root.erase(kind);
  if (is_for_vehicles() && map != nullptr) {
    assign(root, "planner.plugin", text_setting("hybrid_astar"));
    assign(
        root, "robot",
        parse(std::string("turning_radius = 0.3\nreverse = true\nfootprint = ") + small_outline));
  }
  if (kind == "ik" && !robot_table_.items.empty()) {
    root.erase("map");
    root.erase("robot");
    assign(root, "robot", robot_table_);
  }
  assign(root,
         kind == "searcher" ? "planner.searcher"
         : kind == "motion" ? "motion." + plugin_->name
                            : kind,
         table_);
  root.find("planner")->find("time_limit")->left_over = false;
  return root;
}

std::optional<ConfigNode> Trial::own_config() const {
  // A motion is named by queries, and not by a table.
  const bool is_named =
      plugin_->kind == "motion" || table_naming(user_config_, plugin_->name) != nullptr;
  if (user_config_.find("planner") == nullptr || !is_named) return std::nullopt;
  ConfigNode root = user_config_;
  assign(root, "plugin_path",
         {.type = ConfigNode::Type::list, .where = "verify", .items = plugin_path_});
  return root;
}

std::vector<ConfigNode> Trial::candidate_configs() {
  const ConfigNode base = config(Drawing(12, std::string(24, '.')));
  const Declarations paths = unmet(*plugin_, table_, VERNIER_TYPE_PATH);
  std::vector<ConfigNode> configs;
  if (paths.empty()) configs.push_back(base);
  write_sample("room.pgm");
  for (const char* sample : {"room.map", "room.yaml", "hill.asc", "scene.yaml", "arm.urdf"}) {
    if (paths.empty()) break;
    ConfigNode& root = configs.emplace_back(base);
    assign(root, plugin_->kind + "." + paths.front()->name, text_setting(write_sample(sample)));
  }
  return configs;
}

std::unique_ptr<LocalRunner> Trial::runner(const ConfigNode& config,
                                           const std::atomic<bool>* interrupt) {
  Hooks hooks = hooks_;
  hooks.interrupt = interrupt;
  const bool drives = plugin_->kind == "sensor" ||
                      (plugin_->kind == "planner" && !plugin_->offers(VERNIER_PLANNER_ID));
  auto made = make_runner(drives ? Mode::drive : Mode::plan, CheckedConfig(config), hooks);
  beat();
  return made;
}

std::unique_ptr<StandaloneWorld> Trial::world(const ConfigNode& config) {
  auto made = std::make_unique<StandaloneWorld>(CheckedConfig(config));
  beat();
  return made;
}

void Trial::reload() {
  const std::string file = plugin_->file;
  const std::string title = plugin_->title();
  plugin_.reset();
  for (auto& plugin : load_library(file)) {
    if (plugin->title() == title) plugin_ = std::move(plugin);
  }
  if (!plugin_) fail("it is gone after its library is loaded again");
}

Result Trial::run(LocalRunner& runner, Query query) {
  const auto add_yaw = [&](auto& end) {
    State* const state = std::get_if<State>(&end);
    if (offers(runner.world().dependencies().robot, VERNIER_VEHICLE_ID) && state != nullptr &&
        state->size() == 2)
      state->push_back(0);
  };
  add_yaw(query.start);
  add_yaw(query.goal);
  std::ranges::for_each(query.goals, add_yaw);
  Result result = runner.run(query, {});
  beat();
  if (result.status == Status::plugin_error) {
    fail(result.message +
         ". Return a result for every valid query, and let no unplanned exception escape");
  }
  if (result.status == Status::invalid_path) {
    fail(fmt::format(
        "from {} to {}, {}. A path must hold finite numbers, run from the exact start "
        "to the exact goal, "
        "and pass the checker on every motion. A trajectory's curve must pass too",
        spell_state(std::get<State>(query.start)),
        query.goals.empty() ? spell_state(std::get<State>(query.goal)) : "one of several goals",
        result.message));
  }
  return result;
}

}  // namespace vernier::host
