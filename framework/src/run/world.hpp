// The map, the robot and the checker of a config.
#pragma once

#include <memory>
#include <optional>
#include <vernier/limiter.hpp>
#include <vernier/setup.hpp>

#include "config/settings.hpp"
#include "loader/facade.hpp"
#include "loader/registry.hpp"
#include "run/workcell.hpp"

namespace vernier::host {

/// The robot and the map as the plugins that come after them see the two.
class Presentation {
 public:
  /// Without a layout, both are shown as they are.
  Presentation(const Surroundings& map_and_robot, std::optional<Layout> layout);

  Object robot() { return robot_.object(); }
  Object map() { return map_.object(); }
  const Layout& layout() const { return layout_; }
  /// Only plugins that are made afterwards see a change.
  Space& space() { return layout_.space; }

 private:
  struct RobotPart final : Robot {
    explicit RobotPart(const Space& space) : shown(space) {}
    const Space& space() const override { return shown; }
    const Space& shown;
  };
  struct GeometryPart final : Geometry {
    explicit GeometryPart(const Assembly& assembly) : shown(assembly) {}
    const Assembly& assembly() const override { return shown; }
    const Assembly& shown;
  };

  Layout layout_;
  RobotPart space_{layout_.space};
  GeometryPart links_{layout_.links};
  GeometryPart scene_{layout_.scene};
  Facade robot_;
  Facade map_;
};

/// A map and a checker on it, as planners and the final check see them. A drive has two: the true
/// one and the one that the robot believes.
struct Environment {
  Environment(const Checked& checker_choice, const Surroundings& map_and_robot, Call& call,
              std::optional<Layout> layout = {});

  /// Lets the checker catch up with the map.
  void update(Call& call) const;

  Presentation presentation;
  Instance checker_instance;
  Surroundings surroundings;
  const Space& space = presentation.space();
  std::shared_ptr<Checker> checker;
  /// Null in a 3-D scene. `inflated` is null too when the checker offers no grid.
  std::shared_ptr<const Grid> map_grid;
  std::shared_ptr<const Grid> inflated;
  /// Null for a robot without links.
  std::shared_ptr<const Geometry> links;
  const Workcell* workcell = nullptr;
  /// How far outside its limits a start may be.
  double start_tolerance = 0;
  /// For each joint whose range a stage has narrowed, that stage's title.
  std::map<std::string, std::string> narrowed_by;
};

class World {
 public:
  /// Checks the three tables without loading anything that they name. `own_map` stands in for
  /// [map], and must outlive the world.
  World(const Settings& settings, Registry& registry, std::optional<Object> own_map = {});

  void load(Call& call);
  /// That of the config, or of the query that was last given to `arrange`.
  const Environment& environment() const { return *current_; }
  /// The environment in which a query is planned. It is the config's own unless the query chooses
  /// other joints or moves things; such a one may be used only until the next call.
  std::shared_ptr<const Environment> arrange(const Query& query, Call& call);
  /// A second checker of the same kind, on another map.
  std::unique_ptr<Environment> on_other_map(Object map, Call& call) const;
  const FileServices& files() const { return files_; }
  const Checked& map_choice() const { return *map_choice_; }

  /// Applies all of the changes, or none: a bad one throws `invalid_query`.
  void change(const std::vector<Change>& changes, Call& call);

 private:
  std::shared_ptr<Environment> make_environment(std::optional<Layout> layout, Call& call) const;

  Registry& registry_;
  Setting checker_table_;
  FileServices files_;
  std::optional<Object> own_map_;
  std::shared_ptr<const Checked> map_choice_;
  std::shared_ptr<const Checked> robot_choice_;
  std::shared_ptr<const Checked> checker_choice_;
  /// The stages that may narrow the range of a joint.
  std::vector<std::shared_ptr<const Checked>> limiters_;
  std::optional<Instance> map_;
  std::optional<Instance> robot_;
  std::optional<Workcell> workcell_;
  std::shared_ptr<Environment> standard_;
  /// The last that `arrange` returned, and what it was for.
  std::shared_ptr<Environment> current_;
  Arrangement arrangement_;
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

std::vector<std::shared_ptr<const Checked>> choose_stages(const Settings& settings,
                                                          Registry& registry);

/// The robot that a config describes: an arm when it names a URDF, and otherwise a disc.
std::shared_ptr<Checked> choose_robot(const Settings& settings, Registry& registry);

}  // namespace vernier::host
