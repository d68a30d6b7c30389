// MoveIt's MotionPlanRequest. What is not honoured is refused, or else gets a warning.
#include "query/moveit_request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/words.hpp"
#include "io/yaml.hpp"
#include "query/source.hpp"

namespace vernier::host {
namespace {

using Fields = std::initializer_list<std::string_view>;

/// Whether a part of a message says anything: ROS writes out unused parts as empty lists.
bool has_items(const YamlNode& node) {
  if (node.kind == YamlNode::Kind::list) return !node.items.empty();
  return std::ranges::any_of(node.items, has_items);
}

class RequestReader {
 public:
  explicit RequestReader(const std::string& path) : request_{path} {}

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
    Query query{read_start(request["start_state"]), read_goal(child(request, "goal_constraints"))};
    query.request = std::make_shared<MoveItRequest>(std::move(request_));
    return query;
  }

 private:
  std::string at(const YamlNode& node, const std::string& text) const {
    return fmt::format("{}:{}: {}", request_.file, node.line, text);
  }
  [[noreturn]] void refuse(const YamlNode& node, const std::string& cause) const {
    throw InputError(at(node, cause));
  }
  void warn(const YamlNode& node, const std::string& remark) {
    if (remarks_.insert(remark).second) request_.warnings.push_back(at(node, remark));
  }

  void expect_fields(const YamlNode& table, Fields known) {
    if (table.empty()) return;
    if (table.kind != YamlNode::Kind::map) refuse(table, "a table is expected here");
    if (table.has_foreign_tag())
      warn(table, "the YAML tag '" + table.tag + "' is not known, and is ignored");
    for (std::size_t i = 0; i < table.items.size(); i += 2) {
      const YamlNode& key = table.items[i];
      if (std::ranges::find(known, key.text) != known.end()) continue;
      warn(key, "the field '" + key.text + "' is not known, and is ignored");
    }
  }

  const YamlNode& child(const YamlNode& parent, const char* key) const {
    if (parent[key].kind == YamlNode::Kind::null) {
      refuse(parent, fmt::format("'{}' is missing here", key));
    }
    return parent[key];
  }

  const std::vector<YamlNode>& items(const YamlNode& list) const {
    if (!list.empty() && list.kind != YamlNode::Kind::list) refuse(list, "a list is expected here");
    if (!list.empty() && list.items.back().text == "...") {
      refuse(list.items.back(),
             "the list was cut short; save it with `ros2 topic echo --full-length`");
    }
    return list.items;
  }

  double number(const YamlNode& node) const {
    if (node.has_foreign_tag()) refuse(node, "the YAML tag '" + node.tag + "' is not known");
    const auto value = parse_number(node.text);
    if (!value) refuse(node, fmt::format("'{:.40}' is not a finite number", node.text));
    return *value;
  }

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
    expect_fields(workspace["header"], {"seq", "stamp", "frame_id"});
    for (const YamlNode* table :
         {&workspace["header"]["stamp"], &workspace["min_corner"], &workspace["max_corner"]}) {
      if (table->kind != YamlNode::Kind::map) continue;
      expect_fields(*table, {"secs", "nsecs", "sec", "nanosec", "x", "y", "z"});
    }
  }

  void check_unsupported(const YamlNode& request) {
    for (const char* part : {"path_constraints", "trajectory_constraints"}) {
      if (has_items(request[part])) refuse(request[part], std::string(part) + " are not supported");
    }
    expect_constraints(request["path_constraints"]);
    expect_fields(request["trajectory_constraints"], {"constraints"});
    if (const YamlNode& hints = request["reference_trajectories"]; has_items(hints)) {
      warn(hints, "reference_trajectories are ignored");
    }
    if (const YamlNode& speed = request["max_cartesian_speed"];
        !speed.empty() && number(speed) > 0) {
      warn(speed, "max_cartesian_speed is not applied, so the tool may move faster");
    }
    if (const YamlNode& id = request["planner_id"]; id.text == "LIN" || id.text == "CIRC") {
      warn(id, "planner_id asks for a " + id.text + " motion, but the tool may take any way");
    }
  }

  void expect_constraints(const YamlNode& constraints) {
    expect_fields(constraints, {"name", "joint_constraints", "position_constraints",
                                "orientation_constraints", "visibility_constraints"});
  }

  double read_share(const YamlNode& request, const char* key) {
    const double share = request[key].empty() ? 0 : number(request[key]);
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

  JointValues read_goal(const YamlNode& goals) {
    if (items(goals).size() != 1)
      refuse(goals, "goal_constraints must be a list of exactly one goal");
    const YamlNode& goal = goals.items.front();
    expect_constraints(goal);
    for (const char* part :
         {"position_constraints", "orientation_constraints", "visibility_constraints"}) {
      if (!has_items(goal[part])) continue;
      refuse(goal[part],
             fmt::format("{} (a pose goal) are not supported; give joint_constraints", part));
    }
    JointValues joints;
    for (const YamlNode& joint : items(child(goal, "joint_constraints"))) {
      // The path ends on the exact position, which is within any tolerance.
      expect_fields(joint,
                    {"joint_name", "position", "tolerance_above", "tolerance_below", "weight"});
      add(joints, child(joint, "joint_name"), child(joint, "position"));
    }
    if (joints.empty()) refuse(goal, "the goal has no joint_constraints");
    return joints;
  }

  MoveItRequest request_;
  std::set<std::string> remarks_;
};

}  // namespace

QueryRecord read_request(const std::string& path, const Limits& limits) {
  return {RequestReader(path).read(read_yaml_tree(path, limits)), path};
}

}  // namespace vernier::host
