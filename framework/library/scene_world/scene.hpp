// The host's side of a map that is a 3-D scene: it has the plugin lay the scene out and edit it.
#pragma once

#include <vernier/planning_scene.hpp>

#include "scene_world/object_log.hpp"
#include "world/world.hpp"

namespace vernier::host {

/// What a scene says about the robot's own links.
struct LinkRules {
  std::vector<std::pair<std::string, std::string>> allowed;
  std::vector<std::pair<std::string, double>> padding;

  bool operator==(const LinkRules&) const = default;
};

struct Obstacles {
  std::shared_ptr<ObjectLog> objects;
  LinkRules rules;
};

/// Where the robot is while a query's changes are made. Each has a value for every joint of its
/// model, or is empty.
struct RobotPlace {
  State joints{};
  /// The same before the query's `hold`, so that an object is let go before the fingers open.
  State before_hold{};
  /// The link that carries an object by default.
  std::string tool{};
};

class Scene {
 public:
  /// The map must offer Geometry. It and the robot must outlive this.
  Scene(const WorldParts& parts, const Articulated& robot, CallContext& call);

  const std::string& title() const { return title_; }
  /// Whether its layout depends on the robot.
  bool is_planning_scene() const { return planning_scene_ != nullptr; }
  std::optional<double> joint_position(const std::string& joint) const;
  /// Throws `invalid_query`.
  Transform locate(const std::string& frame, const std::optional<StartState>& start,
                   CallContext& call) const;

  /// Its objects follow the changes.
  const Obstacles& current() const { return current_; }
  /// For a MoveIt request. Its meshes last until the next call, or the next change.
  Obstacles starting_from(const StartState& start, CallContext& call) const;

  /// Throws as `change` does, for the faults that do not depend on what is in the scene.
  void check(const std::vector<SceneChange>& changes) const;
  /// Makes all of them, or throws `invalid_query`, `cancelled` or InputError.
  void change(const std::vector<SceneChange>& changes, const RobotPlace& place, CallContext& call);
  World::RollBack checkpoint(CallContext& call);

 private:
  std::pair<Assembly, LinkRules> lay_out(const std::optional<StartState>& start, CallContext& call,
                                         Context context) const;
  /// Null unless it adds an object.
  std::unique_ptr<CheckedValue> check(const SceneChange& change) const;

  std::string title_;
  std::shared_ptr<const Plugin> plugin_;
  Object map_;
  const FileServices& files_;
  const Articulated& robot_;
  std::set<std::string> links_;
  /// Each is null if the map does not offer it.
  std::shared_ptr<PlanningScene> planning_scene_;
  std::shared_ptr<SceneEditor> editor_;
  Obstacles current_;
};

}  // namespace vernier::host
