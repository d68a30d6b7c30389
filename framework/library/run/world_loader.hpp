// Chooses and loads the map, the robot and the checker of a config, and makes the right kind of
// world.
#pragma once

#include "config/checked_config.hpp"
#include "loader/registry.hpp"
#include "world/world.hpp"

namespace vernier::host {

class WorldLoader {
 public:
  /// Checks the tables without loading anything that they name. `own_map` stands in for [map], as a
  /// copy of the config's map from memory otherwise does.
  WorldLoader(const CheckedConfig& config, Registry& registry,
              std::shared_ptr<CostGrid> own_map = {});

  const WorldKind& kind() const { return *kind_; }
  /// The world lasts as long as its loader.
  World& load(CallContext& call);
  /// Makes a world on the loaded map and robot, with another config's checker, solver, motions and
  /// stages. It must not outlive the loader. Throws InputError.
  std::shared_ptr<World> world_for(const CheckedConfig& config, CallContext& call) const;
  World& world() const { return *world_; }
  const FileServices& files() const { return files_; }

 private:
  /// Chooses the solver, the motions' tables and the stages that set limits.
  void choose_tools(const CheckedConfig& config, WorldParts& parts) const;

  Registry& registry_;
  ConfigNode checker_table_;
  FileServices files_;
  std::shared_ptr<const CostGrid> pasted_cells_;
  WorldParts parts_;
  /// Null for a map from memory.
  std::shared_ptr<const CheckedValue> map_choice_;
  const WorldKind* kind_ = nullptr;
  bool names_solver_ = false;
  std::optional<Instance> map_;
  std::optional<Instance> robot_;
  std::unique_ptr<World> world_;
};

/// A world on its own, for a caller that does not plan in it and wants no warnings.
struct StandaloneWorld {
  explicit StandaloneWorld(const CheckedConfig& config)
      : registry(config, quiet.log), loader(config, registry), world(loader.load(call)) {}

  Hooks quiet{[](const std::string&) {}};
  CallContext call{quiet};
  Registry registry;
  WorldLoader loader;
  World& world;
};

/// The robot that a config names, or else the default robot of the kind of world that fits its
/// keys.
std::shared_ptr<CheckedValue> choose_robot(const CheckedConfig& config, Registry& registry);
std::vector<std::shared_ptr<const CheckedValue>> choose_stages(const CheckedConfig& config,
                                                               Registry& registry);

}  // namespace vernier::host
