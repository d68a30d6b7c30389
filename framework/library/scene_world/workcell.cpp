#include "scene_world/workcell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "io/words.hpp"
#include "query/moveit_request.hpp"
#include "world/endpoints.hpp"

namespace vernier::host {
namespace {

/// Of a robot that offers no model: its other joints are fixed where it holds them.
RobotModel model_of_planned_joints(Object robot) {
  RobotModel model{robot.find<Robot>()->space(), robot.find<Geometry>()->assembly()};
  model.roles.assign(model.space.dimension(), JointRole::planned);
  model.rest.assign(model.space.dimension(), 0);
  return model;
}

/// Empty for an end that is given in another way.
template <class End>
const JointValues& values_by_name(const End& end) {
  static const JointValues none;
  const auto* values = std::get_if<JointValues>(&end);
  return values != nullptr ? *values : none;
}

/// The values that each of a query's goals gives by name.
std::vector<const JointValues*> goals_by_name(const Query& query) {
  if (query.goals.empty()) return {&values_by_name(query.goal)};
  std::vector<const JointValues*> goals;
  goals.reserve(query.goals.size());
  for (const AnyGoal& goal : query.goals) goals.push_back(&values_by_name(goal));
  return goals;
}

/// The link that a joint moves, by the joint's name in any letter case.
const Body* link_of(const Assembly& links, const std::string& joint) {
  auto link = std::ranges::find(links.bodies, joint, &Body::joint);
  if (link == links.bodies.end()) {
    link = std::ranges::find(links.bodies, lower_case(joint),
                             [](const Body& body) { return lower_case(body.joint); });
  }
  return link == links.bodies.end() ? nullptr : &*link;
}

double joint_value(const Body& link, StateView values) {
  return link.offset + (link.variable < 0 ? 0 : link.multiplier * values[link.variable]);
}

bool is_same_pose(const Transform& a, const Transform& b) {
  return a.rotation == b.rotation && a.translation == b.translation;
}

bool is_same_shape(const Shape& a, const Shape& b) {
  return a.type == b.type && is_same_pose(a.pose, b.pose) && a.dimensions == b.dimensions &&
         a.vertices.data() == b.vertices.data() && a.hollow == b.hollow;
}

bool is_same_assembly(const Assembly& one, const Assembly& other) {
  const auto is_same_body = [](const Body& a, const Body& b) {
    return a.name == b.name && a.parent == b.parent && is_same_pose(a.origin, b.origin) &&
           a.variable == b.variable && a.offset == b.offset &&
           std::ranges::equal(a.shapes, b.shapes, is_same_shape);
  };
  return std::ranges::equal(one.bodies, other.bodies, is_same_body) && one.allowed == other.allowed;
}

}  // namespace

bool is_same_layout(const Layout& a, const Layout& b) {
  return is_same_assembly(a.links, b.links) && is_same_assembly(a.scene, b.scene) &&
         a.tool == b.tool;
}

Workcell::Workcell(const Dependencies& loaded, std::string robot_title, std::string scene_title)
    : robot_title_(std::move(robot_title)),
      scene_title_(std::move(scene_title)),
      scene_(loaded.map),
      planning_scene_(scene_.find<PlanningScene>()) {
  const auto articulated = loaded.robot.find<Articulated>();
  is_articulated_ = articulated != nullptr;
  model_ = articulated ? articulated->model() : model_of_planned_joints(loaded.robot);
}

std::optional<double> Workcell::scene_position(std::size_t joint) const {
  if (!planning_scene_) return std::nullopt;
  return planning_scene_->joint_position(model_.space.joints[joint].name);
}

RobotSetup Workcell::setup_for(const Query& query, Context context) const {
  const State start = start_values(query, context);
  check_other_names(values_by_name(query.start), start, context);
  JointGroup group = group_for(query, context);
  RobotSetup setup{std::move(group.joints), start, std::move(group.tool)};
  check_held_joints(setup, context);
  for (const JointValues* goal : goals_by_name(query))
    check_goal(*goal, query.request != nullptr, setup, context);
  for (const std::size_t joint : setup.planned) setup.values[joint] = model_.rest[joint];

  if (query.request && planning_scene_ && !query.request->start_state.empty()) {
    setup.start_state = {query.request->start_state, query.request->file, start};
  } else if (query.request && query.request->changes_scene) {
    throw Error(
        Status::invalid_query,
        "the start state moves the base or attaches objects, which " + scene_title_ + " cannot do");
  }
  return setup;
}

JointGroup Workcell::group_for(const Query& query, Context context) const {
  JointGroup planned{"", model_.planned_joints(), "", model_.tool};
  if (!query.request) return planned;
  const std::string& name = query.request->group;
  const std::string& file = query.request->file;
  if (!model_.configured_group.empty()) {
    if (!name.empty() && name != model_.configured_group) {
      context.warn(
          fmt::format("{}: the request is for the group '{}', but robot.group is '{}'; "
                      "leave that key out to follow the request",
                      file, name, model_.configured_group));
    }
    return planned;
  }
  const auto group = std::ranges::find(model_.groups, name, &JointGroup::name);
  if (group != model_.groups.end()) {
    if (!group->fault.empty()) throw Error(Status::invalid_query, group->fault);
    return *group;
  }

  // With no group to go by, the joints that no goal mentions must not move. A pose mentions none,
  // and may need any.
  const std::vector<const JointValues*> goals = goals_by_name(query);
  const std::size_t idle = std::erase_if(planned.joints, [&](std::size_t joint) {
    return std::ranges::none_of(goals, [&](const JointValues* goal) {
      return goal->empty() || find_value(*goal, model_.space.joints[joint].name);
    });
  });
  if (planned.joints.empty())
    throw Error(Status::invalid_query, "the goal names no joint that can move");
  if (name.empty() && idle > 0) {
    context.warn(file +
                 ": there is no group_name, so the joints that the goal names are planned for");
  } else if (!name.empty() && (idle > 0 || !model_.groups.empty())) {
    context.warn(
        fmt::format("{}: no SRDF gives the group '{}', so the joints that the goal names "
                    "are planned for",
                    file, name));
  }
  return planned;
}

// A joint takes its value from the first of these that has one: the start, the config's `hold`, for
// a request the scene, and the robot's own default.
State Workcell::start_values(const Query& query, Context context) const {
  State values = model_.rest;
  for (std::size_t joint = 0; joint < values.size(); ++joint) {
    const std::string& name = model_.space.joints[joint].name;
    const std::optional<double> in_scene = scene_position(joint);
    if (const auto given = find_value(values_by_name(query.start), name)) {
      if (!std::isfinite(*given)) {
        throw Error(Status::invalid_query, "the start holds a number that is not finite");
      }
      values[joint] = *given;
    } else if (!in_scene || model_.roles[joint] == JointRole::held) {
      continue;
    } else if (query.request) {
      values[joint] = *in_scene;
    } else if (model_.roles[joint] == JointRole::idle &&
               std::abs(*in_scene - values[joint]) > limit_tolerance) {
      context.warn(
          fmt::format("the scene has '{0}' at {1}, but it is held at {2}; set "
                      "robot.hold.{0} to choose",
                      name, *in_scene, values[joint]));
    }
  }
  return values;
}

/// Of the joints that a start names, looks at those that cannot be set.
void Workcell::check_other_names(const JointValues& start, StateView values,
                                 Context context) const {
  // In radians or metres. A real mimic joint has some play.
  constexpr double mimic_tolerance = 0.01;
  std::vector<std::string> unknown;
  for (const auto& [name, given] : start) {
    const Body* const link = link_of(model_.links, name);
    if (link == nullptr) {
      const auto is_it = [&](const Joint& joint) {
        return lower_case(joint.name) == lower_case(name);
      };
      if (std::ranges::none_of(model_.space.joints, is_it)) unknown.push_back(name);
      continue;
    }
    if (link->motion == Motion::fixed) continue;
    const double actual = joint_value(*link, values);
    if (link->variable < 0 && !is_articulated_ && std::abs(given - actual) > limit_tolerance) {
      throw Error(
          Status::invalid_query,
          fmt::format("the start puts '{}' at {}, but {} holds it at {}, and cannot move it "
                      "for one query",
                      name, given, robot_title_, actual));
    }
    if (std::abs(given - actual) > mimic_tolerance) {
      context.warn(
          fmt::format("'{}' mimics another joint, so the start's value for it is ignored", name));
    }
  }
  if (unknown.empty()) return;
  context.warn("the start names joints that the robot lacks, which are ignored: " + join(unknown));
}

/// A joint that stays still is used where the query puts it, so a wrong unit must not pass.
void Workcell::check_held_joints(const RobotSetup& setup, Context context) const {
  // In radians or metres. Real joints report values a little past their stops.
  constexpr double play = 0.01;
  constexpr double wrong_unit = 2 * std::numbers::pi;
  for (std::size_t i = 0; i < setup.values.size(); ++i) {
    const Joint& joint = model_.space.joints[i];
    const double value = setup.values[i];
    const double excess = std::max(joint.lower - value, value - joint.upper);
    if (joint.wraps || excess <= play || value == model_.rest[i] ||
        std::ranges::count(setup.planned, i) > 0) {
      continue;
    }
    const std::string cause =
        fmt::format("the start puts '{}' at {}, outside its limits of {} to {}", joint.name, value,
                    joint.lower, joint.upper);
    if (excess > wrong_unit) throw Error(Status::invalid_query, cause);
    context.warn(cause);
  }
}

void Workcell::check_goal(const JointValues& goal, bool is_request, const RobotSetup& setup,
                          Context context) const {
  const auto is_planned = [&](int variable) {
    return variable >= 0 &&
           std::ranges::count(setup.planned, static_cast<std::size_t>(variable)) > 0;
  };
  State values = setup.values;
  for (const std::size_t joint : setup.planned) {
    values[joint] = find_value(goal, model_.space.joints[joint].name).value_or(values[joint]);
  }
  for (const auto& [name, given] : goal) {
    const Body* const link = link_of(model_.links, name);
    if (link == nullptr && model_.find_joint(name)) continue;
    if (link == nullptr) {
      const std::string cause =
          fmt::format("the goal names '{}', which is not a joint of the robot", name);
      // A request may leave joints out, so a misspelt one would stay where it is.
      if (is_request) throw Error(Status::invalid_query, cause);
      context.warn(cause);
    } else if (link->motion == Motion::fixed ||
               std::abs(given - joint_value(*link, values)) <= limit_tolerance) {
      continue;
    } else if (is_planned(link->variable)) {
      context.warn(
          fmt::format("'{}' mimics another joint, so the goal's value for it is ignored", name));
    } else {
      throw Error(
          Status::invalid_query,
          fmt::format("the goal puts '{}' at {}, but that joint is not planned for, and stays "
                      "at {}; plan for a group that has it, or give it that value from the "
                      "start, or in robot.hold",
                      name, given, joint_value(*link, values)));
    }
  }
}

Layout Workcell::lay_out(const RobotSetup& setup, CallContext& call) const {
  Layout layout{model_.space_of(setup.planned),
                model_.links_moved_by(setup.planned, setup.values),
                {},
                setup.tool};
  if (!planning_scene_) {
    layout.scene = scene_.find<Geometry>()->assembly();
    return layout;
  }
  layout.scene = call.invoke(scene_title_, [&] {
    return planning_scene_->lay_out(*this, setup.start_state, call.context());
  });

  // The scene has had the last word on all pairs. Those between links go back to the robot.
  std::set<std::string_view> links;
  for (const Body& link : model_.links.bodies) links.insert(link.name);
  layout.links.allowed.clear();
  for (auto& pair : std::exchange(layout.scene.allowed, {})) {
    const bool is_own = links.contains(pair.first) && links.contains(pair.second);
    (is_own ? layout.links : layout.scene).allowed.push_back(std::move(pair));
  }
  return layout;
}

Transform Workcell::locate(const std::string& frame, const Query& query) const {
  if (!planning_scene_) {
    if (frame.empty() || frame == "world") return {};
    throw Error(Status::invalid_query,
                fmt::format("the frame '{}' is not a link of the robot", frame));
  }
  // Laying the scene out has given its warnings already.
  const Hooks quiet{[](const std::string&) {}};
  CallContext call(quiet);
  const RobotSetup setup = setup_for(query, call.context());
  return call.invoke(scene_title_, [&] {
    return planning_scene_->locate(*this, setup.start_state, frame, call.context());
  });
}

Query Workcell::with_defaults(Query query, const Space& space) const {
  if (!query.request) return query;
  auto* const start = std::get_if<JointValues>(&query.start);
  std::vector<JointValues*> goals{std::get_if<JointValues>(&query.goal)};
  for (AnyGoal& goal : query.goals) goals.push_back(std::get_if<JointValues>(&goal));
  for (const Joint& joint : space.joints) {
    std::optional<double> value = find_value(values_by_name(query.start), joint.name);
    if (!value) value = scene_position(*model_.find_joint(joint.name));
    if (!value) continue;
    if (start != nullptr) start->emplace(joint.name, *value);
    for (JointValues* goal : goals) {
      if (goal == nullptr || find_value(*goal, joint.name)) continue;
      goal->emplace(joint.name,
                    joint.wraps ? *value : std::clamp(*value, joint.lower, joint.upper));
    }
  }
  return query;
}

}  // namespace vernier::host
