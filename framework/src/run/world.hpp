// The map, the robot and the checker of a config.
#pragma once

#include <memory>
#include <optional>
#include <vernier/setup.hpp>

#include "config/settings.hpp"
#include "loader/instance.hpp"
#include "loader/registry.hpp"

namespace vernier::host {

/// A map and a checker on it, as planners and the final check see them. A drive has two: the true
/// one and the one that the robot believes.
struct Environment {
  Environment(const Checked& checker_choice, const Surroundings& map_and_robot, Call& call);

  /// Lets the checker catch up with the map.
  void update(Call& call) const;

  Instance checker_instance;
  Surroundings surroundings;
  Space space;
  std::shared_ptr<Checker> checker;
  /// Null in a 3-D scene. `inflated` is null too when the checker offers no grid.
  std::shared_ptr<const Grid> map_grid;
  std::shared_ptr<const Grid> inflated;
  /// Null for a robot without links.
  std::shared_ptr<const Geometry> links;
};

class World {
 public:
  /// Checks the three tables without loading anything that they name. `own_map` stands in for
  /// [map], and must outlive the world.
  World(const Settings& settings, Registry& registry, std::optional<Object> own_map = {});

  void load(Call& call);
  const Environment& environment() const { return *environment_; }
  /// A second checker of the same kind, on another map.
  std::unique_ptr<Environment> on_other_map(Object map, Call& call) const;
  const FileServices& files() const { return files_; }
  const Checked& map_choice() const { return *map_choice_; }

  /// Applies all of the changes, or none: a bad one throws `invalid_query`.
  void change(const std::vector<Change>& changes, Call& call);

 private:
  Registry& registry_;
  Setting checker_table_;
  FileServices files_;
  std::optional<Object> own_map_;
  std::shared_ptr<const Checked> map_choice_;
  std::shared_ptr<const Checked> robot_choice_;
  std::shared_ptr<const Checked> checker_choice_;
  std::optional<Instance> map_;
  std::optional<Instance> robot_;
  std::optional<Environment> environment_;
};

/// A world on its own, for a caller that does not plan in it and wants no warnings.
struct LoadedWorld {
  explicit LoadedWorld(const Settings& settings)
      : registry(settings.plugin_path(), quiet.log), world(settings, registry) {
    world.load(call);
  }

  Hooks quiet{[](const std::string&) {}};
  Call call{quiet};
  Registry registry;
  World world;
};

/// Whether its box is finite, and its cost one that a grid can hold.
bool is_valid(const Change& change);

/// The robot that a config describes: an arm when it names a URDF, and otherwise a disc.
std::shared_ptr<Checked> choose_robot(const Settings& settings, Registry& registry);

}  // namespace vernier::host
