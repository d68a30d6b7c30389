// MoveIt's MotionPlanRequest. Whatever would change the answer and is not supported is refused.
#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>

#include "io/words.hpp"
#include "io/yaml.hpp"
#include "queries/source.hpp"

namespace vernier::host {
namespace {

using JointValues = std::map<std::string, double>;

/// Whether a part of a message says anything: ROS writes out unused parts as empty lists.
bool has_items(const YAML::Node& node) {
  if (!node) return false;
  if (node.IsSequence()) return node.size() > 0;
  return node.IsMap() && std::any_of(node.begin(), node.end(),
                                     [](const auto& entry) { return has_items(entry.second); });
}

class RequestReader {
 public:
  explicit RequestReader(std::string path) : path_(std::move(path)) {}

  Query read(const YAML::Node& request) const {
    if (!request.IsMap()) refuse(request, "this is not a MoveIt motion plan request");
    if (request["world"])
      refuse(request, "this is a planning scene; give it as map.file, and a request here");
    const YAML::Node start = child(request, "start_state");
    for (const char* part :
         {"path_constraints", "trajectory_constraints", "reference_trajectories"}) {
      if (has_items(request[part])) refuse(request[part], std::string(part) + " are not supported");
    }
    return {read_start(start), read_goal(child(request, "goal_constraints"))};
  }

 private:
  [[noreturn]] void refuse(const YAML::Node& node, const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", path_, std::max(node.Mark().line, 0) + 1, cause));
  }

  YAML::Node child(const YAML::Node& parent, const char* key) const {
    if (!parent.IsMap() || !parent[key]) refuse(parent, fmt::format("'{}' is missing here", key));
    return parent[key];
  }

  double number(const YAML::Node& node) const {
    const auto value = parse_number(node.Scalar());
    if (!value) refuse(node, fmt::format("'{:.40}' is not a finite number", node.Scalar()));
    return *value;
  }

  void add(JointValues& joints, const YAML::Node& name, const YAML::Node& value) const {
    if (!joints.emplace(name.Scalar(), number(value)).second) {
      refuse(name, "the joint '" + name.Scalar() + "' is given twice");
    }
  }

  void require_base_at_origin(const YAML::Node& state) const {
    if (!state || !state.IsMap() || !state["transforms"]) return;
    for (const YAML::Node& transform : state["transforms"]) {
      for (const char* part : {"translation", "rotation"}) {
        const YAML::Node values = child(transform, part);
        for (std::size_t i = 0; i < 3; ++i) {
          const std::string axis(1, "xyz"[i]);
          if (!values.IsMap() && values.size() < 3) refuse(values, "three numbers are needed here");
          if (number(values.IsMap() ? child(values, axis.c_str()) : values[i]) == 0) continue;
          refuse(values, "a multi_dof_joint_state that moves the robot's base is not supported");
        }
      }
    }
  }

  JointValues read_start(const YAML::Node& state) const {
    const YAML::Node joint_state = child(state, "joint_state");
    if (has_items(state["attached_collision_objects"])) {
      refuse(state["attached_collision_objects"],
             "attached_collision_objects are not supported in a request; attach them in the scene");
    }
    require_base_at_origin(state["multi_dof_joint_state"]);
    const YAML::Node names = child(joint_state, "name");
    const YAML::Node positions = child(joint_state, "position");
    if (!names.IsSequence() || !positions.IsSequence() || names.size() != positions.size()) {
      refuse(names, "'name' and 'position' must be lists of the same length");
    }
    JointValues joints;
    for (std::size_t i = 0; i < names.size(); ++i) add(joints, names[i], positions[i]);
    return joints;
  }

  JointValues read_goal(const YAML::Node& goals) const {
    if (!goals.IsSequence() || goals.size() != 1) {
      refuse(goals, "goal_constraints must be a list of exactly one goal");
    }
    const YAML::Node goal = goals[0];
    for (const char* part :
         {"position_constraints", "orientation_constraints", "visibility_constraints"}) {
      if (!goal.IsMap() || !has_items(goal[part])) continue;
      refuse(goal[part],
             fmt::format("{} (a pose goal) are not supported; give joint_constraints", part));
    }
    JointValues joints;
    for (const YAML::Node& joint : child(goal, "joint_constraints")) {
      add(joints, child(joint, "joint_name"), child(joint, "position"));
    }
    return joints;
  }

  std::string path_;
};

}  // namespace

Task read_request(const std::string& path, const Limits& limits) {
  const std::string text = read_yaml(path, limits);
  try {
    return {RequestReader(path).read(YAML::Load(text)), path};
  } catch (const YAML::Exception& error) {
    throw InputError(path + ": this is not laid out as a MoveIt motion plan request: " + error.msg);
  }
}

}  // namespace vernier::host
