// What a conformance check works with: the plugin under test, seeded maps, and ways to fail.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "api/modes.hpp"
#include "isolate/worker.hpp"

namespace vernier::host {

/// Ends a check. The text says what to fix, or why the check does not apply.
struct Verdict {
  enum class Kind { pass, skip, fail };
  Kind kind = Kind::pass;
  std::string text{};
  /// The plugin does not stop in time, so further checks would only wait.
  bool overran = false;
};

[[noreturn]] void fail(const std::string& what_to_mend);
[[noreturn]] void skip(const std::string& reason);

/// Rows of '.' and '@', as in a Moving AI map.
using Drawing = std::vector<std::string>;

/// One check of one plugin, inside its own worker.
class Trial {
 public:
  /// `folder` is scratch space. The plugin's parameters come from its table in `user_config`.
  Trial(std::shared_ptr<const Plugin> plugin, const ConfigNode& user_config, std::string folder,
        std::uint64_t seed, Channel& line);

  const Plugin& plugin() const { return *plugin_; }
  /// Whether it must be tried on an arm in a scene, not a point on a grid.
  bool is_for_arms() const;
  /// If so, its trials are of a small car, and an end that has only x and y gets a yaw of 0.
  bool is_for_vehicles() const;

  std::mt19937_64& random() { return random_; }
  int below(int bound) { return static_cast<int>(random_() % static_cast<std::uint64_t>(bound)); }
  Drawing random_map();

  /// A config with the plugin in its place, on this map or, for arms, in the sample scene.
  ConfigNode config(const Drawing& map) { return config_on(is_for_arms() ? nullptr : &map); }
  /// The same in the sample scene, whatever the plugin is for. The arm has velocity limits.
  ConfigNode arm_config() { return config_on(nullptr); }
  /// The user's own config, with the library under test on its plugin path. Nothing unless it has a
  /// planner and names the plugin.
  std::optional<ConfigNode> own_config() const;
  /// For a plugin that reads a file: one config for each sample that it might take.
  std::vector<ConfigNode> candidate_configs();

  std::unique_ptr<LocalRunner> runner(const ConfigNode& config,
                                      const std::atomic<bool>* interrupt = nullptr);
  std::unique_ptr<StandaloneWorld> world(const ConfigNode& config);
  /// Runs a query, and fails on a plugin's error or a wrong path.
  Result run(LocalRunner& runner, Query query);
  /// Unloads the library and loads it again. No instance may be alive.
  void reload();
  /// Tells the parent that the plugin has returned.
  void beat() { line_.beat(); }

  /// The plugin's own table.
  const ConfigNode& table() const { return table_; }
  const Hooks& hooks() const { return hooks_; }

 private:
  ConfigNode parse(const std::string& toml) const;
  /// With no map, the config is for the arm in the sample scene.
  ConfigNode config_on(const Drawing* map);
  std::string write_sample(const std::string& name) const;

  std::shared_ptr<const Plugin> plugin_;
  ConfigNode table_;
  ConfigNode user_config_;
  /// The user's [robot], which a solver for inverse kinematics is tried on. It may be empty.
  ConfigNode robot_table_;
  std::vector<ConfigNode> plugin_path_;
  std::string folder_;
  std::uint64_t seed_;
  std::mt19937_64 random_;
  Channel& line_;
  Hooks hooks_{[](const std::string&) {}};
};

struct Check {
  const char* name;
  std::function<void(Trial&)> run;
};

/// The checks for a plugin, in the order in which they should run.
std::vector<Check> checks_for(const Plugin& plugin);
std::vector<Check> planning_checks(const Plugin& plugin);
std::vector<Check> world_checks(const Plugin& plugin);
std::vector<Check> graph_checks(const Plugin& plugin);
std::vector<Check> ik_checks(const Plugin& plugin);
std::vector<Check> motion_checks(const Plugin& plugin);

/// The least cost from one node to another, by Dijkstra's method; infinite when there is no path.
double least_cost(Graph& graph, Node start, Node goal);

}  // namespace vernier::host
