// A map, a robot and a checker, as planners and the final check see them.
//
// This class holds what all worlds share. Each kind of world has a folder of its own, with a
// subclass that says what a query's ends and changes mean there, what a path costs, and how it is
// drawn.
#pragma once

#include <memory>
#include <optional>
#include <random>
#include <vernier/cost_grid.hpp>
#include <vernier/host/query.hpp>
#include <vernier/trajectory.hpp>

#include "loader/facade.hpp"
#include "loader/instance.hpp"
#include "picture/picture.hpp"
#include "world/endpoints.hpp"
#include "world/guarded_checker.hpp"

namespace vernier::host {

/// What a world is made from. The objects in it must outlive the world.
struct WorldParts {
  /// The map and the robot.
  Dependencies loaded;
  std::shared_ptr<const CheckedValue> robot_choice;
  std::shared_ptr<const CheckedValue> checker_choice;
  /// The stages that may narrow the range of a joint.
  std::vector<std::shared_ptr<const CheckedValue>> limiters{};
  /// Null when there is no plugin for inverse kinematics.
  std::shared_ptr<const CheckedValue> ik_choice{};
  /// For messages, such as "map 'scene'".
  std::string map_title{};
  /// Null for a map from memory.
  std::shared_ptr<const Plugin> map_plugin{};
  /// The map itself, when it is one from memory.
  std::shared_ptr<CostGrid> own_map{};
};

class World : public Robot {
 public:
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() override = default;

  /// The robot's, within the limits of the stages too.
  const Space& space() const override { return space_; }
  const Checker& checker() const { return *checker_; }
  const std::string& checker_title() const { return checker_instance_->title(); }
  /// For making the plugins that come after the checker.
  const Dependencies& dependencies() const { return dependencies_; }
  /// Lets the checker catch up with the map.
  void update_checker(CallContext& call) const;

  /// A query may need another world: one with other joints held, a MoveIt request's own objects, or
  /// a new checker where the old one cannot follow changes. Otherwise this is null. Either way, the
  /// world to use has then caught up with its map. Throws `invalid_query`.
  virtual std::shared_ptr<World> variant_for(const Query& /*query*/, CallContext& /*call*/) {
    return nullptr;
  }
  /// Throws `invalid_query` for a query that could never be planned, without loading anything for
  /// it.
  virtual void check_query(const Query& query, Context context) const { resolve(query, context); }
  /// Applies all of a query's changes, or none: a bad one throws `invalid_query` or InputError.
  virtual void change(const Query& query, CallContext& call) = 0;
  /// It differs whenever the checker's answers may have changed, other than through a grid's log.
  virtual std::uint64_t revision() const { return 0; }

  /// Throws `invalid_query`, also for what this kind of world cannot do.
  virtual Task resolve(const Query& query, Context context) const;
  /// The same without warnings, for a query that has been answered.
  Task resolve_again(const Query& query) const;
  /// Lets what the robot carries rest against a surface at an end. A start withdraws all that was
  /// excused before. Returns whether any contact is excused now. Nothing may be using the checker.
  virtual bool excuse_contacts(StateView /*state*/, End /*end*/, Context /*context*/) const {
    return false;
  }
  /// Withdraws all that `excuse_contacts` has excused.
  virtual void withdraw_excuses() const {}
  /// Throws `invalid_start` or `invalid_goal` for an end that is outside the limits, or blocked
  /// once its contacts are excused.
  virtual void require_valid(const State& state, End end, CallContext& call) const = 0;
  /// For a start that is blocked only by the inflation, if the config allows it: the end of a
  /// straight motion that leaves it.
  virtual std::optional<State> way_out(const Endpoints& /*ends*/) const { return std::nullopt; }
  /// The nearest state within a tolerance of a goal that can be reached from a free start.
  virtual std::optional<State> nearest_reachable(const Endpoints& /*ends*/,
                                                 double /*tolerance*/) const {
    return std::nullopt;
  }
  /// What people should know before they trust a path. Empty if there is nothing.
  virtual std::string caution() const { return ""; }
  /// Words to add to the message of a query that found no path.
  virtual std::string hint_for(const Endpoints& /*ends*/, CallContext& /*call*/) const {
    return "";
  }
  /// Seeded pairs of free states. Throws `invalid_query`, with the cause, when nothing is free.
  std::vector<Query> random_queries(std::size_t count, std::uint64_t seed) const;

  /// Why the robot could not make a motion even in empty space, in words to follow "the path". Null
  /// if it can.
  virtual const char* objection(StateView /*from*/, StateView /*to*/) const { return nullptr; }
  /// The same for the cubic from one state of a trajectory to the next.
  virtual const char* objection_to_curve(const Bezier& /*cubic*/) const { return nullptr; }
  /// What results give as a path's length. By default it is that in the robot's metric.
  virtual double length(const Path& path) const { return space_.length(path); }
  /// Of a path that the checker has passed. Infinite if it is blocked after all.
  virtual double cost(const Path& path, double length) const = 0;
  /// For `Result::directions`. Empty for a robot that has no front.
  virtual std::vector<int> directions(const Path& /*path*/) const { return {}; }
  /// Where the robot's tool is, if it has one.
  virtual std::optional<LinkPose> tool_pose(StateView /*state*/) const { return std::nullopt; }
  /// The names that results give to the values of a state; none where they go without saying.
  virtual std::vector<std::string> joint_names() const = 0;
  /// Such as "a map of 20 x 10 cells".
  virtual std::string summary() const = 0;
  /// What pictures need of the world as it is for this answer. Null where they show it only as it
  /// is at the end.
  virtual std::shared_ptr<const Snapshot> snapshot(const Answer& /*answer*/) const {
    return nullptr;
  }
  virtual View draw(const Subject& subject) const = 0;
  /// An interactive page that needs no other file.
  virtual std::string to_viewer(const Subject& subject) const = 0;

 protected:
  /// A subclass may then have the facades offer more, and must call `load_checker`.
  World(WorldParts parts, Space space);
  void load_checker(CallContext& call);

  /// For a subclass's destructor, if the checker may use what that subclass has offered it.
  void unload_checker();
  /// For a subclass in which a path costs other than its length.
  void set_path_costs(const PathCosts& costs) { dependencies_.costs = &costs; }

  /// One of the host's keys in [robot]. Nothing if the robot's plugin has taken that name over.
  std::optional<Value> robot_option(const char* key) const;
  /// The two halves of `require_valid`. With `show_state`, the message gives the state's values.
  void require_free(const State& state, End end, bool show_state, CallContext& call) const;
  void require_within_limits(const State& state, End end) const;
  /// Makes states for `random_queries`, which need not be free. By default they fill the limits.
  virtual std::function<State(std::mt19937_64&)> sampler() const;

  WorldParts parts_;
  /// The robot and the map as the other plugins see them.
  Facade robot_;
  Facade map_;

 private:
  void narrow_limits(CallContext& call);

  Space space_;
  /// For each joint whose range a stage has narrowed, that stage's title.
  std::map<std::string, std::string> narrowed_by_;
  Dependencies dependencies_;
  std::optional<Instance> checker_instance_;
  std::unique_ptr<GuardedChecker> checker_;
};

/// A number in [0, 1). The standard distributions would differ between libraries.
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
  /// Null where robots have no links.
  const char* default_ik;
  /// Throws InputError for a robot that does not fit.
  std::unique_ptr<World> (*make)(const WorldParts& parts, CallContext& call);
};

}  // namespace vernier::host
