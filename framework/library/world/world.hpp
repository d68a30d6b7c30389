// A map, a robot and a checker, as planners and the final check see them.
//
// This class holds what all worlds share. Each kind of map has a folder of its own, with a subclass
// that says what a query's ends and changes mean there, and what a path costs.
// Robots need no subclass: they differ by the interfaces that they offer.
#pragma once

#include <memory>
#include <optional>
#include <random>
#include <vernier/cost_grid.hpp>
#include <vernier/host/query.hpp>
#include <vernier/steering.hpp>

#include "loader/facade.hpp"
#include "world/checked_solver.hpp"
#include "world/endpoints.hpp"
#include "world/guarded_checker.hpp"
#include "world/tool_arm.hpp"

namespace vernier::host {

/// What a world is made from. The objects in it must outlive the world.
struct WorldParts {
  /// It holds the map and the robot.
  Dependencies loaded;
  std::shared_ptr<const CheckedValue> robot_choice;
  std::shared_ptr<const CheckedValue> checker_choice;
  /// The config's [motion], which holds a table of parameters for any motion.
  ConfigNode motion_tables{};
  /// The stages that may narrow the range of a joint.
  std::vector<std::shared_ptr<const CheckedValue>> limiters{};
  /// It is null when there is no plugin for inverse kinematics.
  std::shared_ptr<const CheckedValue> ik_choice{};
  /// A map comes from a plugin or from memory, so one of these two is null.
  std::shared_ptr<const Plugin> map_plugin{};
  std::shared_ptr<CostGrid> own_map{};
  /// A world shares these with its variants.
  std::shared_ptr<CheckCounts> counts = std::make_shared<CheckCounts>();
};

class World : public Robot {
 public:
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override = default;

  /// No two worlds of a process have the same number.
  std::uint64_t number() const { return number_; }
  const WorldParts& parts() const { return parts_; }
  /// Returns the robot's space, narrowed to the limits of the stages.
  const Space& space() const override { return space_; }
  const Checker& checker() const { return *checker_; }
  const std::string& checker_title() const { return checker_instance_->title(); }
  /// Returns what the plugins that come after the checker are made with.
  const Dependencies& dependencies() const { return dependencies_; }
  /// Returns one of the host's keys in [robot], or nullopt if the robot's plugin has that name too.
  std::optional<Value> robot_option(const char* key) const;

  /// Returns null unless the map is made of cells.
  const Grid* grid() const { return grid_.get(); }
  /// Returns the grid that planners search: the checker's inflated grid, or else the map's.
  const Grid* planning_grid() const { return inflated_ ? inflated_.get() : grid(); }
  /// Tells whether `robot.escape` lets a path begin inside the inflation.
  virtual bool may_escape() const { return false; }
  /// Tells whether a state is a point on a map of cells, perhaps with a heading.
  virtual bool has_point_on_map() const { return false; }
  bool is_vehicle() const { return offers(parts_.loaded.robot, VERNIER_VEHICLE_ID); }
  /// Returns null for a robot that moves in straight lines.
  const Steering* steering() const { return steering_.get(); }
  /// Returns null unless the map's costs depend on a motion's direction.
  const DirectionLimits* direction_limits() const {
    return direction_limits_ ? &*direction_limits_ : nullptr;
  }
  /// Returns null unless the robot has links and is in a 3-D scene.
  const ToolArm* arm() const { return arm_ ? &*arm_ : nullptr; }
  /// These two throw `invalid_query` if there is no arm. The solver is made when first asked for,
  /// so that a solver for one group of joints does not hinder queries that plan for another.
  const ToolArm& require_arm() const;
  const CheckedSolver& solver(CallContext& call) const;
  /// Returns a motion's plugin, which is made when first asked for. Throws `invalid_query` if there
  /// is none by that name, or if it needs another kind of world.
  const Instance& motion(const std::string& name, CallContext& call) const;

  /// Returns the name of a query's motion. Throws as `motion` does.
  std::string motion_of(const Query& query) const;

  /// Lets the checker catch up with the map.
  void update_checker(CallContext& call);
  /// A query may need another world: one with other joints held, a request's own objects, or a new
  /// checker where the old one cannot follow changes. Otherwise this returns null. Either way, the
  /// world to use has then caught up with its map. Throws `invalid_query`.
  virtual std::shared_ptr<World> variant_for(const Query& /*query*/, CallContext& /*call*/) {
    return nullptr;
  }
  /// Makes a world on the same map, with the same robot, from other parts such as another checker.
  /// It sees the changes that are made through this world.
  virtual std::shared_ptr<World> rebuilt(const WorldParts& parts, CallContext& call) const = 0;

  /// Returns the present value of each joint that a query's `hold` names, as if it had no `hold`.
  virtual JointValues values_before_hold(const Query& /*query*/) const { return {}; }
  /// Returns a world in which the joints that a query's `hold` names are planned for too. It serves
  /// only to check their motion. Returns null for a robot that has no such joints.
  virtual std::shared_ptr<World> variant_moving_held(const Query& /*query*/,
                                                     CallContext& /*call*/) {
    return nullptr;
  }

  /// Applies all of a query's changes, or none: a bad one throws `invalid_query` or InputError.
  virtual void change(const Query& query, CallContext& call) = 0;
  /// Saves all that some queries would change, and returns a function that puts it back. That
  /// function must not outlive the world. Throws `invalid_query` if the map cannot undo such
  /// changes.
  using RollBack = std::function<void(CallContext&)>;
  virtual RollBack checkpoint(std::span<const Query> queries, CallContext& call) = 0;
  /// These two give new costs to all cells, or to a window of them. Only the cells that differ are
  /// logged as changed. They throw `invalid_query`, and then change nothing.
  virtual void replace_costs(std::span<const float> costs, CallContext& call);
  virtual void paste(const CostGrid& window, CallContext& call);
  /// The revision changes whenever the checker has seen a change to a 3-D scene.
  virtual std::uint64_t revision() const { return 0; }

  /// Throws `invalid_query`, also for what this kind of world cannot do.
  virtual Step resolve(const Query& query, Context context) const;
  /// Does the same without warnings, for a query that has been answered.
  Step resolve_again(const Query& query) const;
  /// Throws `invalid_query` for a query that could never be planned.
  virtual void check_query(const Query& query, Context context) const { resolve(query, context); }
  /// Throws `invalid_start` or `invalid_goal` for an end that is outside the limits, or blocked.
  virtual void require_valid(const State& state, End end, CallContext& call) const = 0;

  /// Returns what people should know before they trust a path. It may be empty.
  virtual std::string caution() const { return ""; }
  /// Returns words to add to the message of a query that found no path. They may be empty.
  virtual std::string hint_for(const Endpoints& ends, CallContext& call) const = 0;
  /// Describes the world, as in "a map of 20 x 10 cells".
  virtual std::string summary() const = 0;

  /// These five give the members of a Result. A cost is infinite if the path is blocked after all.
  virtual double length(const Path& path) const { return space_.length(path); }
  virtual double cost(const Path& /*path*/, double length) const { return length; }
  virtual std::vector<int> directions(const Path& /*path*/) const { return {}; }
  virtual std::vector<double> heights(const Path& /*path*/) const { return {}; }
  virtual std::vector<std::string> joint_names() const;

 protected:
  /// A subclass may then have the facades offer more, and must call `load_checker`.
  World(WorldParts parts, Space space);
  void load_checker(CallContext& call);
  /// A subclass's destructor calls this if the plugins may use what that subclass has offered them.
  void unload_plugins();
  /// A subclass calls this if a path's cost is not its length.
  void set_path_costs(const PathCosts& costs) { dependencies_.costs = &costs; }

  /// These are the two halves of `require_valid`. `show_state` puts the state in the message.
  void require_free(const State& state, End end, bool show_state, CallContext& call) const;
  void require_within_limits(const State& state, End end) const;

  WorldParts parts_;
  /// The other plugins see the robot and the map through these.
  Facade robot_;
  Facade map_;
  std::optional<ToolArm> arm_;

 private:
  void narrow_limits(CallContext& call);
  void require_motion(const std::string& name) const;

  static inline std::atomic<std::uint64_t> count_ = 0;
  std::uint64_t number_ = ++count_;
  Space space_;
  /// For each joint whose range a stage has narrowed, it holds that stage's title.
  std::map<std::string, std::string> narrowed_by_;
  Dependencies dependencies_;
  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const Steering> steering_;
  std::optional<DirectionLimits> direction_limits_;
  std::optional<Instance> checker_instance_;
  std::unique_ptr<GuardedChecker> checker_;
  std::shared_ptr<const Grid> inflated_;
  mutable std::optional<CheckedSolver> solver_;
  mutable std::map<std::string, Instance> motions_;
};

/// Draws a number in [0, 1). The standard distributions would differ between libraries.
inline double random_unit(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

/// What the host needs to know of a kind of world before it has one.
struct WorldKind {
  /// The interface that its maps offer.
  const char* map_interface;
  /// The plugins for a config that names none. `default_map` is null if the map needs a file. The
  /// robot is the one whose keys fit best.
  const char* default_map;
  std::vector<const char*> default_robots;
  const char* default_checker;
  /// It is null where robots have no links.
  const char* default_ik;
  /// Throws InputError for a robot that does not fit.
  std::unique_ptr<World> (*make)(const WorldParts& parts, CallContext& call);
};

}  // namespace vernier::host
