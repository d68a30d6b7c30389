// A robot with links in its 3-D scene, and how each query arranges the two.
//
// A query may choose the joints to plan for, move the others, and bring objects for the robot to
// carry. Checkers and planners know nothing of that: they are shown the outcome, a layout, as an
// ordinary robot and an ordinary scene.
#pragma once

#include <memory>
#include <optional>
#include <vernier/host/query.hpp>
#include <vernier/planning_scene.hpp>

#include "loader/instance.hpp"

namespace vernier::host {

/// All that a query decides about the robot and the scene.
struct Arrangement {
  JointList planned;
  /// For each joint of the robot's model, where it stays. The planned ones have their rest value.
  State values;
  std::optional<StartState> start_state{};

  bool operator==(const Arrangement&) const = default;
};

struct Layout {
  Space space;
  Assembly links;
  Assembly scene;
};

/// Whether a checker and a planner that were made for one serve for the other.
bool is_same_layout(const Layout& a, const Layout& b);

class Workcell final : Articulated {
 public:
  /// The instances must outlive it, and both offer Geometry.
  Workcell(const Instance& robot, const Instance& scene);

  /// The config's own.
  Arrangement standard() const { return {model_.planned_joints(), model_.rest}; }
  /// Throws `invalid_query` for what cannot be arranged, and warns of what is ignored.
  Arrangement arrange(const Query& query, Context context) const;
  /// Its meshes last until the next call, and for good when there is no start state.
  Layout lay_out(const Arrangement& arrangement, Call& call) const;

  /// Gives a request the values that MoveIt would for the joints of `space` that it omits: the
  /// scene's at the start, and the start's at the goal.
  Query with_defaults(Query query, const Space& space) const;

 private:
  const RobotModel& model() const override { return model_; }

  std::optional<double> scene_position(std::size_t joint) const;
  JointList joints_for(const Query& query, Context context) const;
  State start_values(const Query& query, Context context) const;
  void check_other_names(const JointValues& start, StateView values, Context context) const;
  void check_goal(const Query& query, const Arrangement& arrangement, Context context) const;

  const Instance& robot_;
  const Instance& scene_;
  bool is_articulated_;
  RobotModel model_;
  /// Null for a scene that is the same whatever the robot.
  std::shared_ptr<PlanningScene> planning_scene_;
};

}  // namespace vernier::host
