// All the joints of a robot with links, and how each query sets them up in a 3-D scene.
//
// A query may choose the joints to plan for, move the others, and bring objects for the robot to
// carry. Checkers and planners know nothing of that: they are shown the outcome, a PlannedRobot, as
// an ordinary robot and an ordinary scene.
#pragma once

#include <memory>
#include <optional>
#include <vernier/host/query.hpp>

#include "scene_world/scene.hpp"

namespace vernier::host {

/// All that a query decides about the robot and the scene.
struct RobotSetup {
  JointList planned;
  /// For each joint of the robot's model, where it stays. The planned ones have their rest value.
  State values;
  /// Empty for the last link that moves.
  std::string tool{};
  std::optional<StartState> start_state{};
  /// These joints follow the planned ones in a state, so that their motion can be checked.
  JointList moving_held{};

  bool operator==(const RobotSetup&) const = default;
};

struct PlannedRobot {
  Space space;
  Assembly links{};
  Obstacles obstacles{};
  std::string tool{};
};

class JointModel final : Articulated {
 public:
  /// The map and the robot must outlive it, and both offer Geometry.
  JointModel(const WorldParts& parts, CallContext& call);

  const Scene& scene() const { return scene_; }

  /// The config's own.
  RobotSetup configured() const { return {model_.planned_joints(), model_.rest, model_.tool}; }
  /// Throws `invalid_query` for what cannot be done, and warns of what is ignored.
  RobotSetup setup_for(const Query& query, Context context) const;
  /// These two serve the members of World with like names, and throw `invalid_query`.
  RobotSetup setup_moving_held(const Query& query) const;
  JointValues values_before_hold(const Query& query) const;
  /// With a start state, its meshes last until the next such call, or the next change.
  PlannedRobot lay_out(const RobotSetup& setup, CallContext& call) const;
  /// Makes all of a query's changes and takes on its held joints, or throws and does neither.
  void change(const Query& query, CallContext& call);
  World::RollBack checkpoint(std::span<const Query> queries, CallContext& call);
  /// Where a frame of the scene is for a query. Throws `invalid_query`.
  Transform locate(const std::string& frame, const Query& query) const;

  /// Gives a request the values that MoveIt would for the joints of `space` that it omits: the
  /// scene's at the start, and the start's at the goal.
  Query with_defaults(Query query, const Space& space) const;

 private:
  const RobotModel& model() const override { return model_; }

  std::optional<double> scene_position(std::size_t joint) const;
  /// The same values, by the joints' indices. Throws `invalid_query`.
  std::map<std::size_t, double> resolve_hold(const JointValues& hold) const;
  std::size_t joint_to_hold(const std::string& name) const;
  RobotPlace place_at_start(const Query& query) const;
  JointGroup group_for(const Query& query, Context context) const;
  State start_values(const Query& query, Context context) const;
  void check_other_names(const JointValues& start, StateView values, Context context) const;
  void check_held_joints(const RobotSetup& setup, Context context) const;
  void check_goal(const JointValues& goal, bool is_request, const RobotSetup& setup,
                  Context context) const;

  std::string robot_title_;
  bool is_articulated_;
  RobotModel model_;
  Scene scene_;
  std::map<std::size_t, double> held_;
};

}  // namespace vernier::host
