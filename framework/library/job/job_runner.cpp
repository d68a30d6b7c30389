#include "job/job_runner.hpp"

#include "job/assembly.hpp"
#include "job/job_call.hpp"
#include "job/moving_start.hpp"
#include "job/rolling_start.hpp"
#include "query/change_table.hpp"

namespace vernier::host {
namespace {

class JobRunner final : public Planning {
 public:
  using Planning::Planning;

 private:
  void solve(Step& step, CallContext& call, Result& result) override {
    if (fit_to_steering(step) && rolls_on(step, call, result))
      return stages().report(result.path, call);
    std::optional<MovingStart> moving = stop_if_moving(step, call);
    Planning::solve(step, call, result);
    if (moving)
      moving->lead_into({result, step, variant(), world(), stages().rates(step.speeds)}, 1, call);
    if (!step.is_leg) stages().report(result.path, call);
  }

  /// Solves a step from where a moving vehicle is, and returns whether it need not brake first.
  bool rolls_on(Step& given, CallContext& call, Result& result) {
    const JointRates rates = stages().rates(given.speeds);
    const double began = call.elapsed();
    Step step = given;
    const RollingStart rolling(step, rates, call);
    const Stats before = call.stats();
    // Further attempts would start from rest.
    step.improve_for = 0;
    Result attempt = result;
    try {
      Planning::solve(step, call, attempt);
    } catch (const Error& error) {
      // The vehicle may be too fast for the path's first bend.
      if (error.status() != Status::invalid_path) throw;
    }
    const bool is_continued = rolling.is_continued_by(attempt.path);
    if (is_continued) {
      result = std::move(attempt);
    } else {
      call.stats() = before;
      // The plan from rest gets the time that is left, and at least a quarter of the limit.
      given.time_limit -= std::min(call.elapsed() - began, 0.75 * given.time_limit);
    }
    return is_continued;
  }

  /// Fits the start's motion to a robot that steers. Returns whether such a robot is moving.
  bool fit_to_steering(Step& step) {
    if (step.start_velocity.empty() || world().steering() == nullptr) return false;
    fit_start_motion(step, stages().rates(step.speeds), world());
    return !step.start_velocity.empty();
  }

  /// Moves the start of a step to where the robot can come to rest.
  std::optional<MovingStart> stop_if_moving(Step& step, CallContext& call) {
    if (step.start_velocity.empty()) return std::nullopt;
    std::optional<MovingStart> moving(std::in_place, step, *this, call);
    step.start = to_state(moving->rest());
    return moving;
  }

  World::RollBack solve_job(const Query& job, CallContext& call, Result& result) override {
    CallContext unstoppable(loading_hooks_);
    check_query(job, unstoppable);
    std::vector<Query> everything = job.steps;
    everything.push_back(changes_of(job));
    const World::RollBack roll_back = own_world().checkpoint(everything, unstoppable);
    try {
      return plan_steps(job, call, result);
    } catch (...) {
      roll_back(unstoppable);
      throw;
    }
  }

  World::RollBack plan_steps(const Query& job, CallContext& call, Result& result) {
    std::vector<Query> steps = steps_of(job);
    // A stop leads straight into the first step, and so keeps to what that step asks.
    const bool is_moving = !is_absent(job.start_velocity) || !is_absent(job.start_acceleration);
    const Query& rules = is_moving && !has_changes(steps[0]) ? steps[0] : job;
    const Query at_start{.start = job.start,
                         .goal = job.start,
                         .keep = rules.keep,
                         .tool_speed = rules.tool_speed,
                         .hold = job.hold,
                         .set = rules.set,
                         .start_velocity = job.start_velocity,
                         .start_acceleration = job.start_acceleration};
    if (is_absent(job.start))
      throw Error(Status::invalid_query, "the job has no 'start', and no earlier query was solved");
    change(changes_of(job), cancelled());
    prepare(at_start, cancelled());
    Step first = begin_step(at_start, call);
    fit_to_steering(first);
    std::optional<MovingStart> moving = stop_if_moving(first, call);
    const State& start = first.start;
    result.planner = profile_.config->planner->plugin->name;
    const auto choice = profile_.config->job ? profile_.config->job
                                             : registry_.choose(config_.root().entry("job"), "job",
                                                                default_job_planner);
    const Instance planner(*choice, own_world().dependencies(), call);

    JobCall legs(*this, std::move(steps), call.context().seed());
    assemble(legs.choose_legs(planner, start, call), legs, start, moving ? &*moving : nullptr, call,
             result);
    return legs.scenes().roll_back();
  }
};

}  // namespace

std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks) {
  return std::make_unique<JobRunner>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
