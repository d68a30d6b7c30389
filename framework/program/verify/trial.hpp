// What a conformance check works with: the plugin under test, seeded maps, and ways to fail.
#pragma once

#include <functional>
#include <random>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "api/modes.hpp"
#include "isolate/worker.hpp"
#include "verify/venues.hpp"

namespace vernier::host {

/// Ends a check. The text says what to fix, or why the check does not apply.
struct Verdict {
  enum class Kind { pass, skip, fail };
  Kind kind = Kind::pass;
  std::string text{};
  /// The plugin does not stop in time, so further checks would only wait.
  bool overran = false;
  /// The failure is that the world could not be made with the plugin in it.
  bool is_refusal = false;

  auto fields() { return std::tie(kind, text, overran, is_refusal); }
};

[[noreturn]] void fail(const std::string& what_to_mend);
[[noreturn]] void skip(const std::string& reason);

/// Returns advice for a plugin of a kind that does not stop in time.
std::string how_to_stop(std::string_view kind);

/// Rows of '.' and '@', as in a Moving AI map.
using Drawing = std::vector<std::string>;

/// Returns the user's config with a plugin in its place, or nullopt if it has no place there.
std::optional<ConfigNode> own_config(const Plugin& plugin, ConfigNode user_config);
/// Says whether a config names a plugin.
bool is_named_in(const ConfigNode& config, const Plugin& plugin);

/// One check of one plugin, inside its own worker.
class Trial {
 public:
  /// `folder` is scratch space. The plugin's parameters come from its table in `user_config`.
  Trial(std::shared_ptr<const Plugin> plugin, Venue venue, const ConfigNode& user_config,
        std::string folder, std::uint64_t seed, Channel& line);

  const Plugin& plugin() const { return *plugin_; }
  Venue venue() const { return venue_; }
  bool is_for_arms() const { return venue_ == Venue::arm; }

  std::mt19937_64& random() { return random_; }
  int below(int bound) { return static_cast<int>(random_() % static_cast<std::uint64_t>(bound)); }
  Drawing random_map();
  /// Draws queries between free states. For the sample arm, all the states lie on one side of
  /// its post, since a query that crosses there would only run out of time.
  std::vector<Query> random_queries(const World& world, std::size_t count,
                                    std::uint64_t seed) const;

  /// Returns a config of the venue with the plugin in its place. Only a grid or a car gets the map.
  ConfigNode config(const Drawing& map);
  /// For a plugin that reads a file: one config for each sample that it might take.
  std::vector<ConfigNode> candidate_configs();

  std::unique_ptr<LocalRunner> runner(const ConfigNode& config,
                                      const std::atomic<bool>* interrupt = nullptr);
  std::unique_ptr<StandaloneWorld> world(const ConfigNode& config);
  /// Runs a query, and fails on a plugin's error or a wrong path. An end that has only two values
  /// gets a yaw, or a wrist's angle, of 0.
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
  std::string write_sample(const std::string& name) const;

  std::shared_ptr<const Plugin> plugin_;
  ConfigNode table_;
  ConfigNode user_config_;
  Venue venue_;
  std::vector<ConfigNode> plugin_path_;
  std::string folder_;
  std::uint64_t seed_;
  std::mt19937_64 random_;
  Channel& line_;
  Hooks hooks_;
  std::string last_warning_;
};

struct Check {
  const char* name;
  std::function<void(Trial&)> run;
};

/// The checks for a plugin in one venue, in the order in which they should run. The first makes the
/// world.
std::vector<Check> checks_for(const Plugin& plugin, Venue venue);
std::vector<Check> planning_checks(const Plugin& plugin, Venue venue);
std::vector<Check> world_checks(const Plugin& plugin, Venue venue);
std::vector<Check> graph_checks(const Plugin& plugin);
std::vector<Check> ik_checks(const Plugin& plugin);
std::vector<Check> motion_checks(const Plugin& plugin);

/// The least cost from one node to another, by Dijkstra's method; infinite when there is no path.
double least_cost(Graph& graph, Node start, Node goal);

ConfigNode with_time_limit(ConfigNode config, double seconds);

/// Fails unless two instances with one seed have given the same results. What a plugin does when
/// its time runs short depends on the machine, so a difference from such a query on is a skip.
void require_same(std::span<const Result> first, std::span<const Result> second, double time_limit);

}  // namespace vernier::host
