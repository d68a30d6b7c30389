#include "verify/trial.hpp"

#include <fmt/format.h>

#include "bench/random_queries.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"
#include "text/assets.hpp"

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

/// Returns the table that gives a plugin its parameters.
ConfigNode table_of(const Plugin& plugin, const ConfigNode& config) {
  // A class of two kinds has a table for each.
  const ConfigNode own = config.entry(plugin.kind);
  const ConfigNode* named = table_naming(own, plugin.name);
  if (named == nullptr) named = table_naming(config, plugin.name);
  ConfigNode table = named != nullptr ? *named : own;
  if (plugin.kind == "motion") table = own.entry(plugin.name);
  // `--set stage.0.KEY=VALUE` makes a list of one table.
  if (table.items.size() == 1 && table.type == ConfigNode::Type::list)
    table = ConfigNode(table.items[0]);
  if (!table.is_table() || (named == nullptr && table.find("plugin") != nullptr))
    table = config.entry("");
  assign(table, "plugin", text_setting(plugin.name));
  // These keys are the host's or a benchmark's. An optional stage would hide its faults.
  for (const char* key :
       {"time_limit", "improve_for", "improve_threads", "optional", "name", "set", "sweep"}) {
    if (!takes_over(*plugin.raw, key)) table.erase(key);
  }
  return table;
}

const char* planner_for(Venue venue) {
  return venue == Venue::arm       ? "lazy_grid"
         : venue == Venue::vehicle ? "hybrid_astar"
                                   : "grid_search";
}

/// A third joint shows up a plugin that takes every state for a point in the plane.
constexpr const char* sample_wrist = R"(
  <link name="hand">
    <collision><origin xyz="0.04 0 0"/><geometry><box size="0.04 0.08 0.02"/></geometry></collision>
  </link>
  <joint name="wrist" type="revolute">
    <parent link="lower"/><child link="hand"/><origin xyz="0.5 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-1" upper="1" effort="1" velocity="1"/>
  </joint>
</robot>)";

}  // namespace

void fail(const std::string& what_to_mend) { throw Verdict{Verdict::Kind::fail, what_to_mend}; }
void skip(const std::string& reason) { throw Verdict{Verdict::Kind::skip, reason}; }

std::string how_to_stop(std::string_view kind) {
  return kind == "stage"
             ? "Ask context.stopped() (context.stopped in Python, stop_reason in C) about once a "
               "millisecond, and then return the best path so far"
             : "Call context.throw_if_stopped() (raise_if_stopped in Python, stop_reason in C) "
               "about once a millisecond";
}

bool is_named_in(const ConfigNode& config, const Plugin& plugin) {
  return config.text == plugin.name ||
         std::ranges::any_of(config.items, [&](const ConfigNode& item) {
           return item.key != "bench" && is_named_in(item, plugin);
         });
}

std::optional<ConfigNode> own_config(const Plugin& plugin, ConfigNode user_config) {
  const std::string& kind = plugin.kind;
  const bool has_world = user_config.find("map") != nullptr || user_config.find("robot") != nullptr;
  // A solver's checks take the user's robot anyway, and a motion is named by queries.
  if (!has_world || kind == "ik" || kind == "query") return std::nullopt;
  if (kind != "motion" &&
      !is_named_in(user_config.entry(kind == "searcher" ? "planner" : kind), plugin)) {
    if (kind != "planner" && kind != "stage" && kind != "checker" && kind != "job")
      return std::nullopt;
    ConfigNode table = table_of(plugin, user_config);
    user_config.erase(kind);
    assign(user_config, kind, table);
  }
  user_config.erase("bench");
  return user_config.find("planner") != nullptr ? std::optional(user_config) : std::nullopt;
}

Trial::Trial(std::shared_ptr<const Plugin> plugin, Venue venue, const ConfigNode& user_config,
             std::string folder, std::uint64_t seed, Channel& line)
    : plugin_(std::move(plugin)),
      table_(table_of(*plugin_, user_config)),
      user_config_(user_config),
      venue_(venue),
      folder_(std::move(folder)),
      seed_(seed),
      random_(seed),
      line_(line) {
  for (const vernier_parameter* slot : unmet(*plugin_, table_, VERNIER_TYPE_SLOT)) {
    const std::string_view kind = slot->choices;
    if (kind == "planner") assign(table_, slot->name, text_setting(planner_for(venue)));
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
  hooks_.log = [this](const std::string& warning) { last_warning_ = warning; };
  hooks_.preparing = [this](bool) { beat(); };
  hooks_.progress = [this](double) {
    if (plugin_->offers(VERNIER_NAVIGATOR_ID)) beat();
  };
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

std::vector<Query> Trial::random_queries(const World& world, std::size_t count,
                                         std::uint64_t seed) const {
  if (!is_for_arms()) return host::random_queries(world, count, seed);
  constexpr double shoulder_angle_at_post = 1.6;
  const auto is_cut_off = [](const Endpoint& end) {
    return std::get<State>(end)[0] > shoulder_angle_at_post;
  };
  std::vector<Query> queries;
  while (queries.size() < count) {
    const Query query = host::random_queries(world, 1, seed++).at(0);
    if (!is_cut_off(query.start) && !is_cut_off(query.goal)) queries.push_back(query);
  }
  return queries;
}

ConfigNode Trial::parse(const std::string& toml) const {
  return parse_toml(toml, "verify", folder_, Limits());
}

std::string Trial::write_sample(const std::string& name) const {
  std::string path = folder_ + "/" + name;
  write_file(path,
             text::asset(name == "room.map" ? "templates/common/room.map" : "samples/" + name));
  return path;
}

ConfigNode Trial::config(const Drawing& map) {
  const std::string& kind = plugin_->kind;
  ConfigNode root =
      venue_ == Venue::own
          ? own_config(*plugin_, user_config_).value()
          : parse(fmt::format("seed = {}\nplanner = {{plugin = '{}', time_limit = 2}}", seed_,
                              planner_for(venue_)));
  assign(root, "plugin_path",
         {.type = ConfigNode::Type::list, .where = "verify", .items = plugin_path_});
  if (venue_ == Venue::own) return root;

  if (venue_ == Venue::arm) {
    const std::string urdf = write_sample("arm.urdf");
    if (kind != "ik")
      write_file(urdf, replace_all(read_text(urdf, Limits()), "</robot>", sample_wrist));
    assign(root, "map.file", text_setting(write_sample("scene.yaml")));
    assign(root, "robot.urdf", text_setting(urdf));
  } else {
    write_file(folder_ + "/trial.map",
               fmt::format("type octile\nheight {}\nwidth {}\nmap\n{}\n", map.size(),
                           map.front().size(), join(map, "\n")));
    assign(root, "map.file", text_setting(folder_ + "/trial.map"));
  }
  if (kind == "map" || kind == "robot") root.erase(kind);
  if (venue_ == Venue::vehicle) {
    assign(
        root, "robot",
        parse(std::string("turning_radius = 0.3\nreverse = true\nfootprint = ") + small_outline));
  }
  if (const ConfigNode* robot = user_config_.find("robot"); robot != nullptr && kind == "ik") {
    root.erase("map");
    root.erase("robot");
    assign(root, "robot", *robot);
  }
  assign(root,
         kind == "searcher" ? "planner.searcher"
         : kind == "motion" ? "motion." + plugin_->name
                            : kind,
         table_);
  root.find("planner")->find("time_limit")->left_over = false;
  return root;
}

std::vector<ConfigNode> Trial::candidate_configs() {
  const ConfigNode base = config(Drawing(12, std::string(24, '.')));
  if (venue_ == Venue::own) return {base};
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
  const auto complete = [&](auto& end) {
    State* const state = std::get_if<State>(&end);
    if (venue_ != Venue::own && state != nullptr && state->size() == 2)
      state->resize(runner.world().space().dimension());
  };
  complete(query.start);
  complete(query.goal);
  std::ranges::for_each(query.goals, complete);
  Result result = runner.run(query, {});
  beat();
  if (plugin_->kind == "stage" && result.stats.contains("skipped_stages")) fail(last_warning_);
  if (result.status == Status::plugin_error) {
    fail(result.message +
         "\n        Return a result for every valid query. If the plugin is not for this kind of "
         "world, set needs_grid or needs_scene, or refuse the world when the plugin is made");
  }
  const auto* start = std::get_if<State>(&query.start);
  const auto* goal = std::get_if<State>(&query.goal);
  if (result.status == Status::invalid_path || result.stats.contains("rejected_reports")) {
    fail(fmt::format(
        "{}{}. A path must hold finite numbers, run from the exact start to the exact goal, and "
        "pass the checker on every motion. A trajectory's times must rise, and its curve must pass "
        "too and keep the limits",
        start != nullptr && goal != nullptr && !goal->empty()
            ? fmt::format("from {} to {}, ", spell_state(*start), spell_state(*goal))
            : "",
        result.status == Status::invalid_path ? result.message : last_warning_));
  }
  return result;
}

ConfigNode with_time_limit(ConfigNode config, double seconds) {
  assign(config, "planner.time_limit",
         {.type = ConfigNode::Type::real, .where = "verify", .number = seconds});
  return config;
}

void require_same(std::span<const Result> first, std::span<const Result> second,
                  double time_limit) {
  const auto is_slow = [&](const Result& result) {
    return result.status == Status::timeout || result.time_s >= 0.8 * time_limit;
  };
  const auto is_same = [](const Result& one, const Result& other) {
    return one.status == other.status && one.path.values == other.path.values;
  };
  const auto [in_first, in_second] = std::ranges::mismatch(first, second, is_same);
  if (in_first == first.end() && in_second == second.end()) return;
  const auto up_to_difference = static_cast<std::size_t>(in_first - first.begin()) + 1;
  for (const std::span<const Result> results : {first, second}) {
    if (std::ranges::any_of(results.first(std::min(up_to_difference, results.size())), is_slow))
      skip("two instances gave different paths, but only once time had run short");
  }
  fail(
      "two instances with one seed gave different paths. Take all randomness from "
      "context.seed(), and keep no state in statics; or set `repeatable = false`");
}

}  // namespace vernier::host
