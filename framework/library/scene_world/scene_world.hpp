// A robot among bodies in 3-D. It also serves for any map that is not made of cells.
#pragma once

#include <list>
#include <vernier/resting_contacts.hpp>

#include "scene_world/scene_model.hpp"
#include "scene_world/workcell.hpp"
#include "tool/checked_solver.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind scene_world_kind;

class SceneWorld final : public World {
 public:
  /// `workcell` is null unless both the robot and the map offer Geometry. Then only the space of
  /// the layout is used.
  SceneWorld(const WorldParts& parts, std::shared_ptr<Workcell> workcell, Layout layout,
             CallContext& call);
  ~SceneWorld() override;

  /// Null for a robot without links.
  const Arm* arm() const { return arm_ ? &*arm_ : nullptr; }
  /// For a robot with links. It is made when first asked for, so that a solver for one group of
  /// joints is no hindrance to queries that plan for another.
  const CheckedSolver& solver(CallContext& call) const;

  std::shared_ptr<World> variant_for(const Query& query, CallContext& call) override;
  void check_query(const Query& query, Context context) const override;
  /// The checker catches up in `variant_for`.
  void change(const Query& query, CallContext& call) override;
  std::uint64_t revision() const override;
  bool excuse_contacts(StateView state, End end, Context context) const override;
  void withdraw_excuses() const override;
  Task resolve(const Query& query, Context context) const override;
  void require_valid(const State& state, End end, CallContext& call) const override;
  /// Says when a revolute joint could take the goal's pose a whole turn nearer to the start.
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  double cost(const Path& /*path*/, double length) const override { return length; }
  std::optional<LinkPose> tool_pose(StateView state) const override;
  std::vector<std::string> joint_names() const override;
  std::string summary() const override;
  std::shared_ptr<const Snapshot> snapshot(const Answer& answer) const override;
  View draw(const Subject& subject) const override;
  std::string to_viewer(const Subject& subject) const override;

 private:
  struct ShownBodies final : Geometry {
    explicit ShownBodies(const Assembly& bodies) : shown(bodies) {}
    const Assembly& assembly() const override { return shown; }
    const Assembly& shown;
  };

  struct Variant {
    RobotSetup setup;
    /// Null where the config's own world serves.
    std::shared_ptr<SceneWorld> world;
    /// Of the scene when it was laid out.
    std::uint64_t revision;
  };

  /// Whether the scene has changed in a way that its checker cannot follow.
  bool is_outdated() const;
  void catch_up(CallContext& call);
  Variant make_variant(RobotSetup setup, CallContext& call);

  std::shared_ptr<Workcell> workcell_;
  Layout layout_;
  ShownBodies links_{layout_.links};

  std::optional<Arm> arm_;
  mutable std::optional<CheckedSolver> solver_;
  /// Null unless the checker offers that.
  std::shared_ptr<RestingContacts> resting_contacts_;
  mutable std::uint64_t times_excused_ = 0;
  /// That of the scene which the checker has last seen.
  std::uint64_t checked_revision_ = 0;
  bool checker_follows_scene_;
  /// The latest first. A job goes back and forth between a few, such as an open and a closed
  /// gripper.
  std::list<Variant> variants_;
  mutable std::shared_ptr<const SceneModel> last_drawn_;
};

/// For what exists only for robots with links. Throws `invalid_query` for any other world.
const SceneWorld& with_arm(const World& world);

}  // namespace vernier::host
