// A robot among bodies in 3-D. It also serves for any map that is not made of cells.
#pragma once

#include "scene_world/workcell.hpp"
#include "tool/checked_solver.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind scene_world_kind;

class SceneWorld final : public World {
 public:
  /// `workcell` is null unless both the robot and the map offer Geometry. Then only the space of
  /// the layout is used.
  SceneWorld(const WorldParts& parts, std::shared_ptr<const Workcell> workcell, Layout layout,
             CallContext& call);
  ~SceneWorld() override;

  /// Null for a robot without links.
  const Arm* arm() const { return arm_ ? &*arm_ : nullptr; }
  /// For a robot with links. It is made when first asked for, so that a solver for one group of
  /// joints is no hindrance to queries that plan for another.
  const CheckedSolver& solver(CallContext& call) const;

  std::shared_ptr<World> variant_for(const Query& query, CallContext& call) override;
  void check_query(const Query& query, Context context) const override;
  void change(const std::vector<Change>& changes, CallContext& call) override;
  Task resolve(const Query& query, Context context) const override;
  void require_valid(const State& state, End end, CallContext& call) const override;
  /// Says when a revolute joint could take the goal's pose a whole turn nearer to the start.
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  double cost(const Path& /*path*/, double length) const override { return length; }
  std::optional<LinkPose> tool_pose(StateView state) const override;
  std::vector<std::string> joint_names() const override;
  std::string summary() const override;
  View draw(const Subject& subject) const override;
  std::string to_viewer(const Subject& subject) const override;

 private:
  struct ShownBodies final : Geometry {
    explicit ShownBodies(const Assembly& bodies) : shown(bodies) {}
    const Assembly& assembly() const override { return shown; }
    const Assembly& shown;
  };

  std::shared_ptr<const Workcell> workcell_;
  Layout layout_;
  ShownBodies links_{layout_.links};
  ShownBodies scene_{layout_.scene};
  std::optional<Arm> arm_;
  mutable std::optional<CheckedSolver> solver_;
  /// What `variant_for` last returned, and for what.
  std::shared_ptr<World> variant_;
  std::optional<RobotSetup> variant_setup_;
};

/// For what exists only for robots with links. Throws `invalid_query` for any other world.
const SceneWorld& with_arm(const World& world);

}  // namespace vernier::host
