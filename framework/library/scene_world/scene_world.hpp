// A robot among bodies in 3-D. It also serves for any map that is not made of cells.
#pragma once

#include "scene_world/workcell.hpp"
#include "world/world.hpp"

namespace vernier::host {

extern const WorldKind scene_world_kind;

class SceneWorld final : public World {
 public:
  /// `workcell` is null unless both the robot and the map offer Geometry. Then only the space of
  /// the layout is used.
  SceneWorld(const WorldParts& parts, std::shared_ptr<const Workcell> workcell, Layout layout,
             CallContext& call);
  ~SceneWorld() override { unload_checker(); }

  std::shared_ptr<World> variant_for(const Query& query, CallContext& call) override;
  void check_query(const Query& query, Context context) const override;
  void change(const std::vector<Change>& changes, CallContext& call) override;
  Endpoints resolve(const Query& query) const override;
  /// Says when a revolute joint could take the goal's pose a whole turn nearer to the start.
  std::string hint_for(const Endpoints& ends, CallContext& call) const override;
  double cost(const Path& /*path*/, double length) const override { return length; }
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

  void require_valid(const State& state, End end, CallContext& call) const override;

  std::shared_ptr<const Workcell> workcell_;
  Layout layout_;
  ShownBodies links_{layout_.links};
  ShownBodies scene_{layout_.scene};
  /// What `variant_for` last returned, and for what.
  std::shared_ptr<World> variant_;
  std::optional<RobotSetup> variant_setup_;
};

}  // namespace vernier::host
