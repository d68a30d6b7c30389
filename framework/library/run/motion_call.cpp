#include "run/motion_call.hpp"

#include <fmt/format.h>

#include "run/final_check.hpp"

namespace vernier::host {

MotionCall::MotionCall(Step step, const World& world, AllowedContacts& contacts, CallContext& call,
                       PlannerSource planners)
    : step_(std::move(step)),
      world_(world),
      contacts_(contacts),
      call_(call),
      planners_(std::move(planners)),
      motion_(world.motion(step_.motion, call)),
      culprit_(motion_.title()) {
  if (!step_.kept.empty()) kept_.emplace(world, std::span<const Track>(), step_.kept, call);
  Facade& host = host_.emplace((kept_ ? kept_->dependencies() : world.dependencies()).checker);
  host.offer<GoalChecker>(*this);
  host.offer<Planner>(*this);
  host.offer<GoalSetPlanner>(*this);
  if (world.arm() != nullptr) host.offer<IkSolver>(*this);
  step_.host = host.object();
}

void MotionCall::require_start_inside() const {
  const std::string cause = kept_ ? kept_->why_outside(step_.start) : "";
  if (!cause.empty()) refuse_end(End::start, cause);
}

std::optional<MotionResult> MotionCall::generate(double time_limit) {
  call_.set_time_limit(time_limit_ = time_limit);
  const auto generator = motion_.require<MotionGenerator>();
  std::optional<MotionResult> made =
      call_.invoke(culprit_, [&] { return generator->generate(step_, call_.context()); });
  if (!made) return std::nullopt;
  if (const auto fault = check_form(made->path, {step_.start, step_.start}, world_.space(),
                                    /*may_stop_short=*/true))
    refuse_path(motion_.plugin(), *fault, made->path, call_);
  return made;
}

void MotionCall::require_arrival(MotionResult& made) const {
  if (made.goal_index >= step_.goals.size())
    refuse_path(motion_.plugin(), "is said to reach a goal that the query does not have");

  const MotionGoal& goal = step_.goals[made.goal_index];
  const StateView end = made.path.back();
  if (const auto fault = check_poses(end, goal, world_)) refuse_path(motion_.plugin(), *fault);
  if (goal.state.empty()) return;
  State wanted = goal.state;
  if (goal.takes_any_heading) wanted[2] = end[2];
  if (!world_.is_vehicle()) {
    if (world_.space().distance(wanted, end) < step_.tolerance * (1 + 1e-9)) return;
  } else if (std::hypot(wanted[0] - end[0], wanted[1] - end[1]) <= step_.tolerance + 1e-9 &&
             std::abs(world_.space().unwrap(wanted, end)[2] - end[2]) <=
                 step_.yaw_tolerance + 1e-9) {
    return;
  }
  if (const auto fault = check_form(made.path, {step_.start, wanted}, world_.space()))
    refuse_path(motion_.plugin(), *fault);
}

Path MotionCall::sample(std::size_t most) {
  const auto sampler = motion_.require<GoalSampler>();
  return call_.invoke(culprit_, [&] { return sampler->sample(step_, most, call_.context()); });
}

void MotionCall::allow_contacts(StateView goal, bool only, Context context) {
  require_dimension({goal.data(), 1, goal.size()}, step_.start.size());
  contacts_.allow_at_goal(goal, only, context);
}

std::string MotionCall::why_invalid(StateView goal, Context /*context*/) {
  require_dimension({goal.data(), 1, goal.size()}, step_.start.size());
  try {
    contacts_.require_valid_goal(to_state(goal), call_);
  } catch (const Error& error) {
    if (error.status() != Status::invalid_goal) throw;
    return error.what();
  }
  const std::string cause = kept_ ? kept_->why_outside(goal) : "";
  return cause.empty() ? "" : "the goal " + cause;
}

Path MotionCall::solve(const IkRequest& request, Context context) const {
  require_dimension({request.guess.data(), 1, request.guess.size()}, step_.start.size());
  if (std::ranges::any_of(request.targets, [&](const IkTarget& each) {
        return each.link >= world_.arm()->links().size();
      }))
    throw Error(Status::plugin_error, "it asked the solver about a link that the robot lacks");
  std::unique_lock lock(solver_mutex_);
  const CheckedSolver& solver = world_.solver(call_);
  lock.unlock();
  return solver.solve(request, context);
}

template <class Run, class GoalOf>
std::optional<Path> MotionCall::call_planner(StateView start, Run run, GoalOf goal_of) {
  Path straight{start.size(), to_state(start)};
  if (!planners_) {
    straight.add(goal_of(Path()));
    return straight;
  }
  if (!planner_) planner_ = planners_(kept_ ? &*kept_ : nullptr);
  LoadedPlanner& planner = *planner_;
  // A goal that turns out to be unreachable is moved within its tolerance, and then tried afresh.
  if (step_.tolerance > 0 && step_.motion == default_motion) call_.set_time_limit(time_limit_);
  culprit_ = planner.title();
  std::optional<Path> path = run(planner);
  culprit_ = motion_.title();
  if (!path) return std::nullopt;
  if (const auto fault = check_form(*path, {straight.values, goal_of(*path)}, world_.space()))
    refuse_path(planner.plugin(), *fault, *path, call_);
  return path;
}

std::string MotionCall::why_unusable(StateView state, Context context) const {
  if (state.size() != step_.start.size() ||
      !std::ranges::all_of(state, [](double x) { return std::isfinite(x); }))
    throw Error(Status::plugin_error,
                "it gave the planner the malformed state " + spell_state(state));
  if (std::ranges::equal(state, step_.start)) return "";
  if (world_.space().joint_past_limit(state) != nullptr)
    return spell_state(state) + " is outside the limits";
  const Checker& checker = kept_ ? *kept_ : world_.checker();
  return checker.is_free(state, context)
             ? ""
             : spell_state(state) + " " + checker.why_blocked(state, context);
}

std::optional<Path> MotionCall::plan(const vernier::Query& query, Context context) {
  for (const StateView end : {query.start, query.goal}) {
    if (const std::string cause = why_unusable(end, context); !cause.empty()) {
      context.explain("the state " + cause);
      return std::nullopt;
    }
  }
  State goal = world_.space().unwrap(query.goal, query.start);
  return call_planner(
      query.start,
      [&](LoadedPlanner& planner) { return planner.plan({query.start, goal}, context); },
      [&](const Path& /*path*/) { return goal; });
}

/// A motion's goals, held to what planners are promised.
class MotionCall::CheckedGoals final : public GoalSet {
 public:
  CheckedGoals(GoalSet& goals, const MotionCall& call) : goals_(goals), call_(call) {}

  Path draw(std::size_t first, Context context) override {
    Path drawn = goals_.draw(first, context);
    if (first == 0 && drawn.empty()) throw Error(Status::plugin_error, "a motion gave it no goal");
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      if (const std::string cause = call_.why_unusable(drawn[i], context); !cause.empty())
        throw Error(Status::plugin_error, "a motion gave it a goal, but " + cause);
    }
    return drawn;
  }
  bool ends_at(std::size_t count) const override { return goals_.ends_at(count); }

 private:
  GoalSet& goals_;
  const MotionCall& call_;
};

std::optional<Path> MotionCall::plan_to_any(StateView start, GoalSet& given, Context context) {
  if (const std::string cause = why_unusable(start, context); !cause.empty()) {
    context.explain("the state " + cause);
    return std::nullopt;
  }
  CheckedGoals goals(given, *this);
  const auto goal_of = [&](const Path& path) {
    return nearest_goal(goals.draw(0, context), path, world_.space());
  };
  std::optional<Path> path = call_planner(
      start, [&](LoadedPlanner& planner) { return planner.plan_to_any(start, goals, context); },
      goal_of);
  if (!path || !planners_ || !contacts_.has_any()) return path;
  // Only the goal that was reached may keep its contacts. Rarely, the path has used another goal's.
  const State goal = goal_of(*path);
  culprit_ = world_.checker_title();
  contacts_.allow_at_goal(goal, /*only=*/true, context);
  const bool is_free = !world_.checker().check_path(path->states(), context);
  culprit_ = motion_.title();
  return is_free ? path : plan({start, goal}, context);
}

std::vector<State> sample_states(std::vector<PoseRegion> poses, State near, std::size_t most,
                                 const World& world, CallContext& call) {
  // A fault in the solver's own setup is reported as it is, and not as the motion's.
  world.solver(call);
  AllowedContacts contacts(world, {}, call.context());
  const Path found =
      MotionCall({{std::move(near), {{.poses = std::move(poses)}}}}, world, contacts, call)
          .sample(most);
  std::vector<State> states(found.size());
  for (std::size_t i = 0; i < states.size(); ++i) states[i] = to_state(found[i]);
  return states;
}

}  // namespace vernier::host
