// Reads MoveIt's MotionPlanRequest. A field that is not honoured is refused, or gets a warning.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <vernier/plugin.hpp>

#include "lib/formats/ros/geometry.hpp"
#include "queries/moveit/constraints.hpp"
#include "text/region_numbers.hpp"
#include "text/text.hpp"

namespace vernier::moveit {
namespace {

using Json = nlohmann::json;
using JointValues = std::map<std::string, double>;
using ros::Message;

/// Finds the request within the goal of the move_group action, or a call of the planning service.
Message unwrap(const Message& message) {
  if (!message.is_table()) message.refuse("this is not a MoveIt motion plan request");
  for (const char* key : {"goal", "request", "motion_plan_request"}) {
    if (message[key].empty() || !message["goal_constraints"].empty()) continue;
    message.expect_fields({key, "header", "goal_id", "planning_options"});
    const Message options = message["planning_options"];
    options.expect_fields({"planning_scene_diff", "plan_only", "look_around",
                           "look_around_attempts", "max_safe_execution_cost", "replan",
                           "replan_attempts", "replan_delay"});
    if (const Message diff = options["planning_scene_diff"]; diff.has_items()) {
      diff.refuse(
          "planning_scene_diff is not supported; put its changes in the scene, and delete it here");
    }
    return unwrap(message[key]);
  }
  return message;
}

void check_fields(const Message& request) {
  if (!request["world"].empty())
    request.refuse("this is a planning scene; give it as map.file, and a request here");
  // The config chooses the planner and its time. The workspace bounds only a base that moves.
  request.expect_fields({"workspace_parameters", "start_state", "goal_constraints",
                         "path_constraints", "trajectory_constraints", "reference_trajectories",
                         "pipeline_id", "planner_id", "group_name", "num_planning_attempts",
                         "allowed_planning_time", "max_velocity_scaling_factor",
                         "max_acceleration_scaling_factor", "cartesian_speed_limited_link",
                         "cartesian_speed_end_effector_link", "max_cartesian_speed",
                         "smoothness_level"});
  const Message workspace = request["workspace_parameters"];
  workspace.expect_fields({"header", "min_corner", "max_corner"});
  ros::read_frame(workspace);
  for (const char* corner : {"min_corner", "max_corner"}) {
    if (workspace[corner].is_table()) workspace[corner].expect_fields({"x", "y", "z"});
  }

  const Message trajectory = request["trajectory_constraints"];
  if (trajectory.has_items()) trajectory.refuse("trajectory_constraints are not supported");
  trajectory.expect_fields({"constraints"});
  if (const Message hints = request["reference_trajectories"]; hints.has_items())
    hints.warn("reference_trajectories are ignored");
  // The path_constraints of a CIRC motion give a point of the circle, and not a region to stay in.
  if (const Message id = request["planner_id"]; id.text() == "CIRC") {
    if (request["path_constraints"].has_items()) id.refuse("CIRC motions are not supported");
    id.warn("planner_id asks for a CIRC motion, but the tool may take any way");
  }
}

double read_share(const Message& factor) {
  const double share = factor.number_or_zero();
  if (share >= 0 && share <= 1) return share;
  factor.warn(factor.name() + " is outside 0 to 1, and is ignored, as in MoveIt");
  return 0;
}

void add_joint(JointValues& joints, const Message& name, const Message& value) {
  if (!joints.emplace(name.text(), value.number()).second)
    name.refuse("the joint '" + name.text() + "' is given twice");
}

/// Says whether a Transform has an x, y or z that is not zero, in its translation or its rotation.
bool moves(const Message& transform) {
  for (const char* name : {"translation", "rotation"}) {
    const Message part = transform[name];
    const std::vector<Message> values =
        part.is_list() ? part.items() : std::vector{part["x"], part["y"], part["z"]};
    for (std::size_t i = 0; i < 3 && i < values.size(); ++i) {
      if (values[i].number_or_zero() != 0) return true;
    }
  }
  return false;
}

/// Reads the start's joints. The scene reads the rest of the state, and checks its fields.
void read_start(const Message& state, Json& query) {
  query["start"] = Json::object();
  if (state.empty()) return;
  state.expect_table();
  query["request"]["start_state"] = state.to_yaml();
  const bool changes_scene =
      state["attached_collision_objects"].has_items() ||
      std::ranges::any_of(state["multi_dof_joint_state"]["transforms"].items(), moves);
  query["request"]["changes_scene"] = changes_scene;

  const Message joint_state = state["joint_state"];
  const std::vector<Message> names = joint_state["name"].items();
  const std::vector<Message> positions = joint_state["position"].items();
  if (names.size() != positions.size())
    joint_state.refuse("'name' and 'position' must be lists of the same length");
  JointValues joints;
  for (std::size_t i = 0; i < names.size(); ++i) add_joint(joints, names[i], positions[i]);
  query["start"] = joints;
  // A robot at rest reports some noise, which is below this many radians or metres a second.
  constexpr double at_rest = 0.01;
  for (const Message& velocity : joint_state["velocity"].items()) {
    const double speed = std::abs(text::parse<double>(velocity.text()).value_or(0));
    if (std::isfinite(speed) && speed > at_rest)
      velocity.warn("the start state has a velocity, but a trajectory starts from rest");
  }
}

/// JSON has no infinity, so a tolerance that is unbounded is written as null.
Json json_of(const std::vector<NamedRegion>& regions) {
  Json list = Json::array();
  for (auto [link, frame, region] : regions) {
    Json numbers = Json::array();
    for (const double* number : numbers_of(region)) numbers.push_back(*number);
    list.push_back({{"link", link}, {"frame", frame}, {"form", region.form}, {"region", numbers}});
  }
  return list;
}

void read_goals(const Message& list, Json& query) {
  const std::vector<Message> goals = list.items();
  if (goals.empty()) list.refuse("goal_constraints must be a list of one or more goals");
  for (const Message& goal : goals) {
    const std::vector<NamedRegion> regions = read_link_constraints(goal, /*is_for_path=*/false);
    JointValues joints;
    for (const Message& joint : goal["joint_constraints"].items()) {
      // The path ends on the exact position, which is within any tolerance.
      joint.expect_fields(
          {"joint_name", "position", "tolerance_above", "tolerance_below", "weight"});
      add_joint(joints, joint.required("joint_name"), joint.required("position"));
    }
    if (regions.empty() && joints.empty())
      goal.refuse("the goal has no joint_constraints, and no position or orientation constraints");
    if (!regions.empty() && !joints.empty()) {
      goal.refuse(
          "a goal cannot have both joint_constraints and a pose; hold those joints with "
          "robot.hold");
    }
    query["request"]["goal_regions"].push_back(json_of(regions));
    if (regions.empty() && goals.size() == 1) {
      query["goal"] = joints;
    } else {
      query["goals"].push_back(joints);
    }
  }
}

Json read_request(const Message& request) {
  check_fields(request);
  Json query;
  Json& extras = query["request"];
  extras["group"] = request["group_name"].text();
  extras["velocity_scale"] = read_share(request["max_velocity_scaling_factor"]);
  extras["acceleration_scale"] = read_share(request["max_acceleration_scaling_factor"]);
  read_start(request["start_state"], query);
  read_goals(request.required("goal_constraints"), query);

  const Message along_path = request["path_constraints"];
  extras["path_regions"] = json_of(read_link_constraints(along_path, /*is_for_path=*/true));
  if (const Message joints = along_path["joint_constraints"]; joints.has_items())
    joints.refuse("joint_constraints along a path are not supported; narrow robot.limits instead");

  if (request["planner_id"].text() == "LIN") query["motion"] = "linear";
  if (const double speed = request["max_cartesian_speed"].number_or_zero(); speed > 0)
    query["tool_speed"] = speed;
  // The field has had both names.
  for (const char* key : {"cartesian_speed_end_effector_link", "cartesian_speed_limited_link"}) {
    if (!request[key].text().empty()) extras["speed_link"] = request[key].text();
  }
  return query;
}

class RequestReader final : public QueryReader {
 public:
  static void describe(Description& about) {
    about.name = "moveit_queries";
    about.summary = "A MoveIt motion plan request (.yaml)";
  }

  static bool reads(std::string_view extension, std::string_view /*content*/) {
    return extension == ".yaml" || extension == ".yml";
  }

  explicit RequestReader(const Setup& setup) : files_(setup.files()) {}

  std::vector<QueryEntry> read(const std::string& path, Context context) override {
    const Json query =
        read_request(unwrap(Message::read(path, files_, context, ros::Dialect::lenient)));
    return {{.json = query.dump(-1, ' ', false, Json::error_handler_t::replace)}};
  }

 private:
  Files files_;
};

}  // namespace
}  // namespace vernier::moveit

VERNIER_PLUGIN(vernier::moveit::RequestReader)
