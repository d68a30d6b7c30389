#include "world/world.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vernier/limiter.hpp>

#include "config/checked_config.hpp"
#include "io/words.hpp"
#include "loader/registry.hpp"
#include "query/moveit_request.hpp"

namespace vernier::host {
namespace {

bool looks_like_degrees(StateView state, const Space& space) {
  State radians(state.begin(), state.end());
  bool is_large = false;
  for (std::size_t i = 0; i < radians.size(); ++i) {
    if (!space.joints[i].angular) continue;
    is_large = is_large || (!space.joints[i].wraps && std::abs(radians[i]) > 2 * std::numbers::pi);
    radians[i] *= std::numbers::pi / 180;
  }
  return is_large && std::all_of(radians.begin(), radians.end(), [](double value) {
           return std::abs(value) <= 4 * std::numbers::pi;
         });
}

[[noreturn]] void refuse_costs() {
  throw Error(Status::invalid_query, "only a map of cells has costs");
}

}  // namespace

World::World(WorldParts parts, Space space)
    : parts_(std::move(parts)),
      robot_(parts_.loaded.robot),
      map_(parts_.loaded.map),
      space_(std::move(space)),
      dependencies_(parts_.loaded),
      grid_(parts_.loaded.map.find<Grid>()),
      steering_(find_steering(parts_.loaded.robot)) {
  dependencies_.map = map_.object();
  dependencies_.robot = robot_.object();
  robot_.offer<Robot>(*this);
  if (auto costs = find_directed_costs(parts_.loaded.map); costs && grid_ && space_.dimension() > 1)
    direction_limits_.emplace(std::move(costs), grid_->frame());
}

void World::load_checker(CallContext& call) {
  const Instance& plugin = checker_instance_.emplace(*parts_.checker_choice, dependencies_, call);
  checker_ =
      std::make_unique<GuardedChecker>(plugin.object(), plugin.require<Checker>(),
                                       space_.dimension(), *parts_.counts, direction_limits());
  dependencies_.checker = checker_->object();
  if (grid_) inflated_ = dependencies_.checker.find<Grid>();
  narrow_limits(call);
}

void World::unload_plugins() {
  motions_.clear();
  solver_.reset();
  checker_.reset();
  checker_instance_.reset();
}

// Stages come after the planner, so each is made once beforehand, only to be asked.
void World::narrow_limits(CallContext& call) {
  for (const auto& choice : parts_.limiters) {
    const Instance stage(*choice, dependencies_, call);
    const auto limiter = stage.require<Limiter>();
    for (std::size_t i = 0; i < space_.joints.size(); ++i) {
      Joint& joint = space_.joints[i];
      const std::pair before{joint.lower, joint.upper};
      limiter->narrow(i, joint.lower, joint.upper);
      if (before != std::pair{joint.lower, joint.upper}) narrowed_by_[joint.name] = stage.title();
    }
  }
}

const ToolArm& World::require_arm() const {
  if (arm_) return *arm_;
  throw Error(Status::invalid_query, "kinematics needs a robot with links in a 3-D scene");
}

const CheckedSolver& World::solver(CallContext& call) const {
  if (solver_) return *solver_;
  const Arm& arm = require_arm();
  if (!parts_.ik_choice)
    throw Error(Status::invalid_query,
                "there is no plugin for inverse kinematics; name one in [ik]");
  return solver_.emplace(arm, *parts_.ik_choice, dependencies_, call);
}

void World::require_motion(const std::string& name) const {
  const auto plugin = dependencies_.registry->find("motion", name);
  if (!plugin) {
    std::vector<std::string> names = dependencies_.registry->names_of("motion");
    std::erase(names, escape_motion);
    std::erase(names, blend_motion);
    throw Error(
        Status::invalid_query,
        fmt::format(
            R"('motion' must be "free" or "linear", or name a plugin; there is no motion '{}'{})",
            name, suggest(name, names)));
  }
  const char* const missing = plugin->has(VERNIER_NEEDS_SCENE) && !arm_
                                  ? "a robot with links in a 3-D scene"
                              : plugin->has(VERNIER_NEEDS_GRID) && !grid_ ? "a map of cells"
                                                                          : nullptr;
  if (missing != nullptr) throw Error(Status::invalid_query, plugin->title() + " needs " + missing);
}

std::string World::motion_of(const Query& query) const {
  std::string name = motion_named_by(query);
  if ((query.through || query.via) && (name == default_motion || name == "linear")) {
    throw Error(Status::invalid_query,
                fmt::format("the motion '{}' takes no '{}'; leave out 'motion'", name,
                            query.through ? "through" : "via"));
  }
  if (name == escape_motion)
    throw Error(Status::invalid_query,
                "'escape' is no motion for a query; set robot.escape = true");
  if (name == blend_motion)
    throw Error(Status::invalid_query, "'blend' is no motion for a query, but a key of a step");
  if (name != default_motion) require_motion(name);
  return name;
}

const Instance& World::motion(const std::string& name, CallContext& call) const {
  if (const auto made = motions_.find(name); made != motions_.end()) return made->second;
  require_motion(name);
  const auto choice =
      dependencies_.registry->choose(parts_.motion_tables.entry(name), "motion", name);
  return motions_.try_emplace(name, *choice, dependencies_, call).first->second;
}

void World::update_checker(CallContext& call) {
  call.invoke(checker_title(), [&] { checker_->update(call.context()); });
  if (grid_) return;
  std::erase_if(motions_, [](const auto& each) {
    return !each.second.plugin().has(VERNIER_CLAIMS_FOLLOWS_SCENE);
  });
}

void World::replace_costs(std::span<const float> /*costs*/, CallContext& /*call*/) {
  refuse_costs();
}
void World::paste(const CostGrid& /*window*/, CallContext& /*call*/) { refuse_costs(); }

std::vector<std::string> World::joint_names() const {
  std::vector<std::string> names(space_.dimension());
  std::ranges::transform(space_.joints, names.begin(), &Joint::name);
  return names;
}

Step World::resolve(const Query& query, Context /*context*/) const {
  if (query.through || query.via) {
    throw Error(Status::invalid_query,
                "'through' and 'via' need a robot with links in a 3-D scene; on a map, give via "
                "points as 'steps'");
  }
  Step step = resolve_endpoints(query, space_);
  for (const auto& [key, value] :
       {std::pair{"tolerance", query.tolerance}, {"yaw_tolerance", query.yaw_tolerance}}) {
    if (!(value >= 0) || std::isinf(value))
      throw Error(Status::invalid_query,
                  fmt::format("'{}' must be a finite number, and not negative", key));
  }
  if (query.yaw_tolerance > 0 && !is_vehicle())
    throw Error(Status::invalid_query, "'yaw_tolerance' is for a robot with a footprint");
  step.tolerance = query.tolerance;
  step.yaw_tolerance = query.yaw_tolerance;
  step.motion = motion_of(query);
  if (query.request)
    step.speeds = {query.request->velocity_scale, query.request->acceleration_scale};
  const bool has_pose =
      std::ranges::any_of(step.goals, [](const MotionGoal& goal) { return goal.state.empty(); }) ||
      (query.request && !query.request->path_regions.empty());
  const char* const for_arms = has_pose              ? "a pose"
                               : !query.keep.empty() ? "'keep'"
                               : query.tool_speed    ? "'tool_speed'"
                                                     : nullptr;
  if (for_arms == nullptr) return step;
  throw Error(Status::invalid_query,
              fmt::format("{} needs a robot with links in a 3-D scene", for_arms));
}

Step World::resolve_again(const Query& query) const {
  return resolve(query, CallContext(quiet_hooks()).context());
}

std::optional<Value> World::robot_option(const char* key) const {
  if (takes_over(*parts_.robot_choice->plugin->raw, key)) return std::nullopt;
  return parts_.robot_choice->value()[key];
}

void World::require_free(const State& state, End end, bool show_state, CallContext& call) const {
  call.invoke(checker_title(), [&] {
    if (checker_->is_free(state, call.context())) return;
    refuse_end(end, (show_state ? spell_state(state) + " " : "") +
                        checker_->why_blocked(state, call.context()));
  });
}

void World::require_within_limits(const State& state, End end) const {
  if (space_.joint_past_limit(state) == nullptr) return;
  const auto at_start = robot_option("start_tolerance");
  const double tolerance = end == End::start && at_start ? at_start->real() : limit_tolerance;
  const Joint* joint = space_.joint_past_limit(state, tolerance);
  if (joint == nullptr) return;
  std::string cause =
      fmt::format("puts '{}' at {}, outside its limits of {:.6g} to {:.6g}", joint->name,
                  state[joint - space_.joints.data()], joint->lower, joint->upper);
  if (const auto stage = narrowed_by_.find(joint->name); stage != narrowed_by_.end()) {
    cause += ", which " + stage->second + " sets";
  }
  // More than this, in radians or metres, is no error of measurement.
  constexpr double slight = 0.1;
  if (looks_like_degrees(state, space_)) {
    cause += "; the values look like degrees, and must be radians";
  } else if (end == End::start && at_start && space_.joint_past_limit(state, slight) == nullptr) {
    cause += "; if the robot really is there, raise robot.start_tolerance";
  }
  refuse_end(end, cause);
}

}  // namespace vernier::host
