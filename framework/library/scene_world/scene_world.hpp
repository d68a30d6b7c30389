// A robot among bodies in 3-D. It also serves for any map that is not made of cells.
#pragma once

#include <list>

#include "scene_world/joint_model.hpp"
#include "scene_world/tool_path.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind scene_world_kind;

class SceneWorld final : public World {
 public:
  /// `joints` is null unless both the robot and the map offer Geometry. Then only the space of
  /// `planned` is used.
  SceneWorld(const WorldParts& parts, std::shared_ptr<JointModel> joints, PlannedRobot planned,
             CallContext& call);
  ~SceneWorld() override;

  std::shared_ptr<World> variant_for(const Query& query, CallContext& call) override;
  std::shared_ptr<World> rebuilt(const WorldParts& parts, CallContext& call) const override;
  JointValues values_before_hold(const Query& query) const override;
  std::shared_ptr<World> variant_moving_held(const Query& query, CallContext& call) override;
  void check_query(const Query& query, Context context) const override;
  /// The checker catches up in `variant_for`.
  void change(const Query& query, CallContext& call) override;
  RollBack checkpoint(std::span<const Query> queries, CallContext& call) override;
  std::uint64_t revision() const override { return checked_revision_; }
  Step resolve(const Query& query, Context context) const override;
  void require_valid(const State& state, End end, CallContext& call) const override;
  /// Says when a revolute joint could take the goal's pose a whole turn nearer to the start.
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  std::string summary() const override;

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
  std::shared_ptr<World> variant_with(RobotSetup setup, CallContext& call);

  std::shared_ptr<JointModel> joints_;
  PlannedRobot planned_;
  ShownBodies links_{planned_.links};

  /// The revision of the scene that the checker has last seen.
  std::uint64_t checked_revision_ = 0;
  bool checker_follows_scene_;
  /// The latest first. A job goes back and forth between a few, such as an open and a closed
  /// gripper.
  std::list<Variant> variants_;
  mutable ToolPathFiles tool_paths_;
};

}  // namespace vernier::host
