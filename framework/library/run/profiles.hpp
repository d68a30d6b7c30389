// The config as a query's `set` changes it.
#pragma once

#include <list>

#include "run/loaded_planner.hpp"
#include "run/world_loader.hpp"

namespace vernier::host {

/// A Profile holds what one query or step is planned with.
struct Profile {
  std::shared_ptr<const PlannerConfig> config;
  /// It is null where the config's own world serves.
  std::shared_ptr<World> world{};
  double time_limit = standard_time_limit;
  /// It is set only if the query sets the seed.
  std::optional<std::uint64_t> seed{};
};

/// Makes profiles, and keeps the latest few, since a job goes back and forth between them.
class Profiles {
 public:
  /// The registry and the loader must outlive this. Throws InputError for a fault in the config.
  Profiles(const CheckedConfig& config, Registry& registry, const WorldLoader& loader);

  const Profile& own() const { return own_; }
  /// The world must have been loaded. Throws InputError for a key or a value that does not fit.
  Profile with(const Settings& settings, CallContext& call);

 private:
  /// Returns the config with the settings laid over it.
  CheckedConfig changed_config(const Settings& settings) const;
  Profile make(const Settings& settings, CallContext& call) const;

  /// It holds only the keys that a query may set.
  ConfigNode root_;
  Registry& registry_;
  const WorldLoader& loader_;
  Profile own_;
  /// The latest is first. The seed and the time limit need no new plugins, and are left out.
  std::list<std::pair<Settings, Profile>> kept_;
};

/// Returns the settings that plugins are made with, which are all but the seed and the time limit.
Settings lasting_settings(Settings settings);

}  // namespace vernier::host
