#include "scene_world/joint_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "io/words.hpp"
#include "query/change_table.hpp"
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

RobotModel model_of(Object robot) {
  const auto articulated = robot.find<Articulated>();
  return articulated ? articulated->model() : model_of_planned_joints(robot);
}

/// Links that no planned joint parts, such as two fingers, are never checked against each other.
/// This keeps it so in `moving`, where the held joints move too.
void allow_rigid_pairs(const Assembly& links, const Space& space, Assembly& moving) {
  const Arm arm(links, space);
  for (std::size_t a = 0; a < links.bodies.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (arm.are_rigid(a, b)) moving.allowed.emplace_back(arm.name_of(a), arm.name_of(b));
    }
  }
}

/// In radians or metres. Real joints report values a little past their stops.
constexpr double joint_play = 0.01;

[[noreturn]] void refuse_hold(const std::string& joint, const std::string& cause) {
  throw Error(Status::invalid_query, fmt::format("cannot hold '{}'{}", joint, cause));
}

}  // namespace

JointModel::JointModel(const WorldParts& parts, CallContext& call)
    : robot_title_(parts.robot_choice->plugin->title()),
      is_articulated_(offers(parts.loaded.robot, VERNIER_ARTICULATED_ID)),
      model_(model_of(parts.loaded.robot)),
      scene_(parts, *this, call) {}

std::optional<double> JointModel::scene_position(std::size_t joint) const {
  return scene_.joint_position(model_.space.joints[joint].name);
}

std::size_t JointModel::joint_to_hold(const std::string& name) const {
  std::vector<std::string> others;
  std::optional<std::size_t> index = model_.find_joint(name);
  for (std::size_t i = 0; i < model_.roles.size(); ++i) {
    const std::string& joint = model_.space.joints[i].name;
    if (model_.roles[i] != JointRole::planned) others.push_back(joint);
    if (!index && lower_case(joint) == lower_case(name)) index = i;
  }
  if (index && model_.roles[*index] != JointRole::planned) return *index;
  if (index) refuse_hold(name, ": it is planned for, so give its value in the goal");
  if (const Body* const link = link_of(model_.links, name)) {
    if (link->variable < 0) refuse_hold(name, ": it is a fixed joint");
    refuse_hold(name, fmt::format(": it mimics '{}', so hold that",
                                  model_.space.joints[link->variable].name));
  }
  refuse_hold(name, others.empty()
                        ? ": every joint of the robot is planned for"
                        : ": it is not a joint that can be held" + suggest(name, others));
}

std::map<std::size_t, double> JointModel::resolve_hold(const JointValues& hold) const {
  std::map<std::size_t, double> held;
  for (const auto& [name, value] : hold) {
    const std::size_t index = joint_to_hold(name);
    const Joint& joint = model_.space.joints[index];
    if (!std::isfinite(value) ||
        (!joint.wraps && std::max(joint.lower - value, value - joint.upper) > joint_play)) {
      refuse_hold(name,
                  fmt::format(" at {}: its limits are {} to {}", value, joint.lower, joint.upper));
    }
    held[index] = value;
  }
  return held;
}

RobotPlace JointModel::place_at_start(const Query& query) const {
  if (is_absent(query.start)) return {};
  // Planning the query gives its warnings.
  const CallContext call(quiet_hooks());
  const Query start_alone{.start = query.start,
                          .goal = query.request ? query.goal : Endpoint(),
                          .request = query.request,
                          .hold = query.hold};
  const RobotSetup setup = setup_for(start_alone, call.context());
  const Space space = model_.space_of(setup.planned);
  const State start = resolve_state(with_defaults(start_alone, space).start, End::start, space);
  RobotPlace place{setup.values, start_values(start_alone, call.context()), setup.tool};
  for (std::size_t i = 0; i < start.size(); ++i)
    place.joints[setup.planned[i]] = place.before_hold[setup.planned[i]] = start[i];
  const auto lacks_link = [](const SceneChange& change) {
    return change.operation == SceneChange::Operation::attach && change.link.empty();
  };
  if (std::ranges::any_of(query.scene_changes, lacks_link)) {
    const Assembly links = model_.links_moved_by(setup.planned, setup.values);
    const ToolArm arm(links, space, setup.tool);
    place.tool = arm.name_of(arm.tool());
  }
  return place;
}

void JointModel::change(const Query& query, CallContext& call) {
  auto held = resolve_hold(query.hold);
  scene_.change(query.scene_changes,
                std::ranges::any_of(query.scene_changes, depends_on_robot) ? place_at_start(query)
                                                                           : RobotPlace(),
                call);
  held.merge(held_);
  held_ = std::move(held);
}

World::RollBack JointModel::checkpoint(std::span<const Query> queries, CallContext& call) {
  const bool changes_scene =
      std::ranges::any_of(queries, [](const Query& each) { return !each.scene_changes.empty(); });
  return [this, held = held_,
          scene = changes_scene ? scene_.checkpoint(call) : nullptr](CallContext& later) {
    held_ = held;
    if (scene) scene(later);
  };
}

RobotSetup JointModel::setup_for(const Query& query, Context context) const {
  State start = start_values(query, context);
  check_other_names(values_by_name(query.start), start, context);
  for (const auto& [joint, value] : resolve_hold(query.hold)) start[joint] = value;
  JointGroup group = group_for(query, context);
  RobotSetup setup{std::move(group.joints), start, std::move(group.tool)};
  check_held_joints(setup, context);
  for (const JointValues* goal : goals_by_name(query))
    check_goal(*goal, query.request != nullptr, setup, context);
  for (const std::size_t joint : setup.planned) setup.values[joint] = model_.rest[joint];

  if (query.request && scene_.is_planning_scene() && !query.request->start_state.empty()) {
    setup.start_state = {query.request->start_state, query.request->file, start};
  } else if (query.request && query.request->changes_scene) {
    throw Error(Status::invalid_query,
                "the start state moves the base or attaches objects, which " + scene_.title() +
                    " cannot do");
  }
  return setup;
}

RobotSetup JointModel::setup_moving_held(const Query& query) const {
  RobotSetup setup = setup_for(query, CallContext(quiet_hooks()).context());
  for (const auto& [joint, value] : resolve_hold(query.hold)) {
    setup.moving_held.push_back(joint);
    setup.values[joint] = model_.rest[joint];
  }
  return setup;
}

JointValues JointModel::values_before_hold(const Query& query) const {
  const State values = start_values(query, CallContext(quiet_hooks()).context());
  JointValues before;
  for (const auto& [joint, value] : resolve_hold(query.hold))
    before[model_.space.joints[joint].name] = values[joint];
  return before;
}

JointGroup JointModel::group_for(const Query& query, Context context) const {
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

// Before the query's own `hold`, a joint takes its value from the first of these that has one: the
// start, an earlier query's `hold`, the config's, for a request the scene, and the robot's own
// default.
State JointModel::start_values(const Query& query, Context context) const {
  State values = model_.rest;

  for (std::size_t joint = 0; joint < values.size(); ++joint) {
    const std::string& name = model_.space.joints[joint].name;
    const std::optional<double> in_scene = scene_position(joint);
    if (const auto given = find_value(values_by_name(query.start), name)) {
      if (!std::isfinite(*given)) {
        throw Error(Status::invalid_query, "the start holds a number that is not finite");
      }
      values[joint] = *given;
    } else if (held_.contains(joint)) {
      values[joint] = held_.at(joint);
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
void JointModel::check_other_names(const JointValues& start, StateView values,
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
void JointModel::check_held_joints(const RobotSetup& setup, Context context) const {
  constexpr double wrong_unit = 2 * std::numbers::pi;
  for (std::size_t i = 0; i < setup.values.size(); ++i) {
    const Joint& joint = model_.space.joints[i];
    const double value = setup.values[i];
    const double excess = std::max(joint.lower - value, value - joint.upper);
    if (joint.wraps || excess <= joint_play || value == model_.rest[i] ||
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

void JointModel::check_goal(const JointValues& goal, bool is_request, const RobotSetup& setup,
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

PlannedRobot JointModel::lay_out(const RobotSetup& setup, CallContext& call) const {
  JointList moving = setup.planned;
  moving.insert(moving.end(), setup.moving_held.begin(), setup.moving_held.end());
  PlannedRobot planned{
      model_.space_of(moving), model_.links_moved_by(moving, setup.values),
      setup.start_state ? scene_.starting_from(*setup.start_state, call) : scene_.current(),
      setup.tool};
  planned.links.allowed = planned.obstacles.rules.allowed;
  planned.links.link_padding = planned.obstacles.rules.padding;
  if (!setup.moving_held.empty()) {
    allow_rigid_pairs(model_.links_moved_by(setup.planned, setup.values),
                      model_.space_of(setup.planned), planned.links);
  }
  return planned;
}

Transform JointModel::locate(const std::string& frame, const Query& query) const {
  // Laying the scene out has given its warnings already.
  CallContext call(quiet_hooks());
  return scene_.locate(frame, setup_for(query, call.context()).start_state, call);
}

Query JointModel::with_defaults(Query query, const Space& space) const {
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
