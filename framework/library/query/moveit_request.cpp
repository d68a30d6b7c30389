// MoveIt's MotionPlanRequest. What is not honoured is refused, or else gets a warning.
#include "query/moveit_request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/words.hpp"
#include "io/yaml.hpp"
#include "query/moveit_constraints.hpp"
#include "query/source.hpp"

namespace vernier::host {
namespace {

class RequestReader : RosFields {
 public:
  explicit RequestReader(const std::string& path) : RosFields(path), request_{path} {}

  Query read(const YamlNode& file) {
    const YamlNode& request = *unwrap(file);
    if (!request["world"].empty()) {
      refuse(request, "this is a planning scene; give it as map.file, and a request here");
    }
    // The config chooses the planner and its time. The workspace bounds only a base that moves.
    expect_fields(request,
                  {"workspace_parameters", "start_state", "goal_constraints", "path_constraints",
                   "trajectory_constraints", "reference_trajectories", "pipeline_id", "planner_id",
                   "group_name", "num_planning_attempts", "allowed_planning_time",
                   "max_velocity_scaling_factor", "max_acceleration_scaling_factor",
                   "cartesian_speed_limited_link", "cartesian_speed_end_effector_link",
                   "max_cartesian_speed", "smoothness_level"});
    check_workspace(request["workspace_parameters"]);
    check_unsupported(request);
    request_.group = request["group_name"].text;
    request_.velocity_scale = read_share(request, "max_velocity_scaling_factor");
    request_.acceleration_scale = read_share(request, "max_acceleration_scaling_factor");
    Query query{read_start(request["start_state"])};
    read_goals(child(request, "goal_constraints"), query);
    read_path_constraints(request["path_constraints"]);
    read_cartesian_motion(request, query);
    request_.warnings = warnings();
    query.request = std::make_shared<MoveItRequest>(std::move(request_));
    return query;
  }

 private:
  /// The request within the goal of the move_group action, or within a call of the planning
  /// service.
  const YamlNode* unwrap(const YamlNode& node) {
    if (node.kind != YamlNode::Kind::map) refuse(node, "this is not a MoveIt motion plan request");
    for (const char* key : {"goal", "request", "motion_plan_request"}) {
      if (node[key].empty() || !node["goal_constraints"].empty()) continue;
      expect_fields(node, {key, "header", "goal_id", "planning_options"});
      const YamlNode& options = node["planning_options"];
      expect_fields(options,
                    {"planning_scene_diff", "plan_only", "look_around", "look_around_attempts",
                     "max_safe_execution_cost", "replan", "replan_attempts", "replan_delay"});
      if (has_items(options["planning_scene_diff"])) {
        refuse(options["planning_scene_diff"],
               "planning_scene_diff is not supported; put its changes in the scene, and delete it "
               "here");
      }
      return unwrap(node[key]);
    }
    return &node;
  }

  void check_workspace(const YamlNode& workspace) {
    expect_fields(workspace, {"header", "min_corner", "max_corner"});
    frame_of(workspace["header"]);
    for (const YamlNode* corner : {&workspace["min_corner"], &workspace["max_corner"]}) {
      if (corner->kind == YamlNode::Kind::map) expect_fields(*corner, {"x", "y", "z"});
    }
  }

  void check_unsupported(const YamlNode& request) {
    const YamlNode& trajectory = request["trajectory_constraints"];
    if (has_items(trajectory)) refuse(trajectory, "trajectory_constraints are not supported");
    expect_fields(trajectory, {"constraints"});
    if (const YamlNode& hints = request["reference_trajectories"]; has_items(hints)) {
      warn(hints, "reference_trajectories are ignored");
    }
    // Its path_constraints give a point of the circle, and are no region to stay in.
    if (const YamlNode& id = request["planner_id"]; id.text == "CIRC") {
      if (has_items(request["path_constraints"])) refuse(id, "CIRC motions are not supported");
      warn(id, "planner_id asks for a CIRC motion, but the tool may take any way");
    }
  }

  void read_path_constraints(const YamlNode& constraints) {
    request_.path_regions = read_link_constraints(constraints, /*is_for_path=*/true, *this);
    if (const YamlNode& joints = constraints["joint_constraints"]; has_items(joints)) {
      refuse(joints,
             "joint_constraints along a path are not supported; narrow robot.limits instead");
    }
  }

  void read_cartesian_motion(const YamlNode& request, Query& query) {
    query.linear = request["planner_id"].text == "LIN";
    if (const double speed = number_or_zero(request["max_cartesian_speed"]); speed > 0)
      query.tool_speed = speed;
    // The field has had both names.
    for (const char* key : {"cartesian_speed_end_effector_link", "cartesian_speed_limited_link"}) {
      if (!request[key].text.empty()) request_.speed_link = request[key].text;
    }
  }

  double read_share(const YamlNode& request, const char* key) {
    const double share = number_or_zero(request[key]);
    if (share >= 0 && share <= 1) return share;
    warn(request[key], fmt::format("{} is outside 0 to 1, and is ignored, as in MoveIt", key));
    return 0;
  }

  void add(JointValues& joints, const YamlNode& name, const YamlNode& value) const {
    if (!joints.emplace(name.text, number(value)).second) {
      refuse(name, "the joint '" + name.text + "' is given twice");
    }
  }

  /// Whether a Transform, as a table or as lists, has any x, y or z.
  bool moves(const YamlNode& transform) const {
    for (const char* part : {"translation", "rotation"}) {
      const YamlNode& values = transform[part];
      for (std::size_t i = 0; i < 3; ++i) {
        const bool is_listed = values.kind == YamlNode::Kind::list && i < values.items.size();
        const YamlNode& value = is_listed ? values.items[i] : values[std::string(1, "xyz"[i])];
        if (!value.empty() && number(value) != 0) return true;
      }
    }
    return false;
  }

  /// The scene reads the rest of the state, and checks its fields.
  JointValues read_start(const YamlNode& state) {
    if (state.empty()) return {};
    if (state.kind != YamlNode::Kind::map) refuse(state, "a table is expected here");
    request_.start_state = to_yaml(state);
    request_.changes_scene =
        has_items(state["attached_collision_objects"]) ||
        std::ranges::any_of(items(state["multi_dof_joint_state"]["transforms"]),
                            [&](const YamlNode& transform) { return moves(transform); });

    const YamlNode& joint_state = state["joint_state"];
    const std::vector<YamlNode>& names = items(joint_state["name"]);
    const std::vector<YamlNode>& positions = items(joint_state["position"]);
    if (names.size() != positions.size()) {
      refuse(joint_state, "'name' and 'position' must be lists of the same length");
    }
    JointValues joints;
    for (std::size_t i = 0; i < names.size(); ++i) add(joints, names[i], positions[i]);
    // In radians or metres a second. A robot at rest reports some noise.
    constexpr double at_rest = 0.01;
    for (const YamlNode& velocity : items(joint_state["velocity"])) {
      if (std::abs(parse_number(velocity.text).value_or(0)) <= at_rest) continue;
      warn(velocity, "the start state has a velocity, but a trajectory starts from rest");
    }
    return joints;
  }

  void read_goals(const YamlNode& goals, Query& query) {
    if (items(goals).empty()) refuse(goals, "goal_constraints must be a list of one or more goals");
    for (const YamlNode& goal : goals.items) {
      const bool is_pose =
          !request_.goal_regions
               .emplace_back(read_link_constraints(goal, /*is_for_path=*/false, *this))
               .empty();
      JointValues joints = read_joint_constraints(goal);
      if (is_pose == !joints.empty()) {
        refuse(
            goal,
            is_pose
                ? "a goal cannot have both joint_constraints and a pose; hold those joints with "
                  "robot.hold"
                : "the goal has no joint_constraints, and no position or orientation constraints");
      }
      if (is_pose || goals.items.size() > 1) {
        query.goals.emplace_back(std::move(joints));
      } else {
        query.goal = std::move(joints);
      }
    }
  }

  JointValues read_joint_constraints(const YamlNode& goal) {
    JointValues joints;
    for (const YamlNode& joint : items(goal["joint_constraints"])) {
      // The path ends on the exact position, which is within any tolerance.
      expect_fields(joint,
                    {"joint_name", "position", "tolerance_above", "tolerance_below", "weight"});
      add(joints, child(joint, "joint_name"), child(joint, "position"));
    }
    return joints;
  }

  MoveItRequest request_;
};

}  // namespace

QueryRecord read_request(const std::string& path, const Limits& limits) {
  return {RequestReader(path).read(read_yaml_tree(path, limits)), path};
}

}  // namespace vernier::host
