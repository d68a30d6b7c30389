#include "job/job_call.hpp"

#include <algorithm>
#include <cmath>

#include "job/held_motion.hpp"
#include "run/final_check.hpp"
#include "run/motion_call.hpp"

namespace vernier::host {
namespace {

/// Tells whether a failure is one leg's alone, so that another leg may do better.
bool is_of_one_leg(Status status) {
  return status == Status::no_path || status == Status::timeout ||
         status == Status::invalid_start || status == Status::invalid_goal ||
         status == Status::invalid_path;
}

bool is_state_of(StateView state, const Space& space) {
  return state.size() == space.dimension() &&
         std::ranges::all_of(state, [](double value) { return std::isfinite(value); });
}

bool meets_goal(StateView end, const MotionGoal& goal, const World& world) {
  if (!is_state_of(end, world.space())) return false;
  if (goal.state.empty()) return !check_poses(end, goal, world);
  State wanted = goal.state;
  if (goal.takes_any_heading) wanted[2] = end[2];
  return world.space().distance(world.space().unwrap(wanted, end), end) < 1e-9;
}

/// Leaves a step only the goal and the end that a job planner has chosen.
void narrow_goals(Step& step, const LegRequest& request, const World& world) {
  if (request.goal == LegRequest::any_goal && request.end.empty()) return;
  if (request.goal >= step.goals.size())
    throw Error(Status::plugin_error, "the job planner chose a goal that the step does not have");
  step.goals = {MotionGoal(step.goals[request.goal])};
  if (request.end.empty()) return;
  if (step.motion != default_motion || !meets_goal(request.end, step.goals[0], world))
    throw Error(Status::plugin_error, "the job planner chose an end that the step does not allow");
  step.goals = {{world.space().unwrap(request.end, step.start)}};
}

}  // namespace

MotionLimits limits_of(const JointRates& rates, const SpeedLimits& speeds, const World& world) {
  MotionLimits limits{world.grid() != nullptr && world.space().dimension() > 1, rates.most};
  limits.rules = rates.rules;
  for (std::size_t order = 0; order < 3 && limits.is_planar; ++order)
    limits.most[order][0] = limits.most[order][1] = rates.planar[order];
  for (const auto& [link, speed] : speeds.links) {
    limits.links.push_back(link);
    limits.link_speed = speed;
  }
  return limits;
}

JobCall::JobCall(Planning& runner, std::vector<Query> steps, std::uint64_t seed)
    : runner_(runner),
      steps_(std::move(steps)),
      seed_(seed),
      scenes_(runner, steps_),
      before_holds_(values_before_holds(steps_, runner.own_world())),
      seconds_used_(steps_.size()) {}

std::vector<PlannedLeg> JobCall::choose_legs(const Instance& planner, StateView start,
                                             CallContext& call) {
  std::optional<std::vector<std::size_t>> numbers;
  try {
    numbers = call.invoke(planner.title(), [&] {
      return planner.require<JobPlanner>()->plan_job(*this, start, call.context());
    });
  } catch (const Error& error) {
    if (!is_failure_fatal_ || error.status() == Status::cancelled) throw;
  }
  if (!numbers || is_failure_fatal_) {
    if (!failure_) throw Error(Status::no_path, "");
    call.stats().merge(failure_stats_);
    call.rejected_path = std::move(rejected_path_);
    call.set_trace(std::move(failure_trace_));
    throw StepError(*failure_);
  }
  std::vector<PlannedLeg> chosen;
  for (const std::size_t number : *numbers) {
    if (number >= legs_.size() || legs_[number].step != chosen.size())
      throw Error(Status::plugin_error, planner.title() + " chose a leg that is not of its step");
    const StateView before = chosen.empty() ? start : chosen.back().result.path.back();
    const Space& space = runner_.own_world().space();
    if (space.distance(space.unwrap(legs_[number].result.path.front(), before), before) > 1e-9)
      throw Error(Status::plugin_error, planner.title() + " chose legs that do not meet");
    chosen.push_back(std::move(legs_[number]));
  }
  legs_.clear();
  return chosen;
}

Step JobCall::begin(const StepStart& start, bool checks_hold, CallContext& call) {
  if (const auto& tell = runner_.loading_hooks().preparing) tell(true);
  const Query query =
      starting_at(steps_[start.step], runner_.own_world().joint_names(), start.state);
  const auto enter = [&](std::size_t scene) {
    scenes_.enter(scene);
    runner_.prepare(query, runner_.cancelled());
  };
  // Fingers may touch an object only while it is attached. So they open before it is let go, and
  // close after it is taken.
  const bool lets_go = std::ranges::count(query.scene_changes, SceneChange::Operation::detach,
                                          &SceneChange::operation) > 0;
  if (checks_hold && !query.hold.empty()) {
    enter(lets_go ? scenes_.parent_of(start.scene) : start.scene);
    require_free_hold(query, start.state, before_holds_[start.step], runner_, call);
  }
  enter(start.scene);
  return runner_.begin_step(query, call);
}

Result JobCall::plan_leg(const LegRequest& request) {
  Hooks hooks = runner_.loading_hooks();
  hooks.progress = nullptr;
  Trace trace;
  CallContext call(hooks, seed_, runner_.cancelled(), hooks.tracing ? &trace : nullptr);
  Step step = begin(request.start, /*checks_hold=*/true, call);
  narrow_goals(step, request, runner_.world());
  step.is_leg = true;
  double& used = seconds_used_[request.start.step];
  step.time_limit = std::min(request.time_limit, step.time_limit - used);
  const Stopwatch stopwatch;
  Result result;
  result.planner = runner_.profile().config->planner->plugin->name;
  try {
    runner_.finish_step(step, call, result);
  } catch (const Error&) {
    used += stopwatch.seconds();
    failure_stats_ = std::move(call.stats());
    rejected_path_ = std::move(call.rejected_path);
    failure_trace_ = std::move(trace);
    throw;
  }
  if (!result.solved()) throw Error(result.status, result.message);
  if (request.goal != LegRequest::any_goal) result.goal_index = request.goal;
  result.stats = std::move(call.stats());
  result.time_s = stopwatch.seconds();
  return result;
}

StepKind JobCall::step_kind(std::size_t step) const {
  if (step >= steps_.size() || !has_goal(steps_[step])) return StepKind::still;
  const Query& query = steps_[step];
  return motion_named_by(query) == default_motion && query.tolerance + query.yaw_tolerance == 0
             ? StepKind::free
             : StepKind::led;
}

void JobCall::require_known(const StepStart& start) const {
  if (start.step >= steps_.size() || start.scene >= scenes_.size() ||
      !is_state_of(start.state, runner_.own_world().space()))
    throw Error(Status::plugin_error, "it asked about a step, scene or state that does not exist");
}

template <class Work>
auto JobCall::noting_failure(std::size_t step, Work work) {
  try {
    return work();
  } catch (const StepError& error) {
    failure_ = error;
    is_failure_fatal_ = true;
    throw;
  } catch (const Error& error) {
    // The job planner explains its own errors through its context, so they have no message here.
    const bool is_of_host = *error.what() != '\0';
    is_failure_fatal_ = is_of_host;
    if (is_of_host) failure_.emplace(step, steps_[step], error);
    throw;
  }
}

std::size_t JobCall::scene_after(const StepStart& start, Context /*context*/) {
  require_known(start);
  return scenes_.after(start, /*is_exact=*/false);
}

void JobCall::inspect(const StepStart& start, const std::function<void(const StepView&)>& look,
                      Context /*context*/) {
  require_known(start);
  noting_failure(start.step, [&] {
    CallContext call(runner_.loading_hooks(), seed_, runner_.cancelled());
    const Step step = begin(start, /*checks_hold=*/false, call);
    const World& world = runner_.world();
    AllowedContacts contacts = runner_.allow_contacts(world, {}, call);
    const MotionCall motion(step, world, contacts, call);
    look({motion.request(), world.dependencies().robot,
          limits_of(runner_.stages().rates(step.speeds), step.speeds, world), step.time_limit});
  });
}

Leg JobCall::plan(const LegRequest& request, Context context) {
  require_known(request.start);
  const std::size_t step = request.start.step;
  context.progress(static_cast<double>(step) / static_cast<double>(steps_.size()));
  return noting_failure(step, [&]() -> Leg {
    try {
      const Result& result =
          legs_.emplace_back(PlannedLeg{step, request.start.scene, plan_leg(request)}).result;
      return {Status::ok, legs_.size() - 1, result.path, result.cost};
    } catch (const Error& error) {
      if (!is_of_one_leg(error.status())) throw;
      failure_.emplace(step, steps_[step], error);
      return {error.status()};
    }
  });
}

}  // namespace vernier::host
