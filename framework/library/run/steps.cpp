#include "run/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "query/change_table.hpp"
#include "run/last_end.hpp"

namespace vernier::host {
namespace {

/// Returns why a query cannot be a step, or null.
const char* fault_in_step(const Query& step) {
  if (!is_absent(step.start))
    return "a step begins where the one before it ends, so has no 'start'";
  if (!is_absent(step.start_velocity) || !is_absent(step.start_acceleration))
    return "'start_velocity' and 'start_acceleration' belong to the whole job";
  if (!step.steps.empty() || step.request) return "a step cannot be a job or a MoveIt request";
  if (!has_goal(step) && !has_changes(step)) return "a step needs a goal, 'changes' or 'hold'";
  if (!has_goal(step) && (step.linear || !step.motion.empty() || step.via))
    return "a motion needs a goal";
  if (!(step.blend >= 0) || std::isinf(step.blend))
    return "'blend' must be a finite distance, and not negative";
  const auto is_for_job = [](const auto& setting) { return setting.first.starts_with("job."); };
  if (std::ranges::any_of(step.set, is_for_job)) return "only the whole job can set keys of [job]";
  return nullptr;
}

}  // namespace

std::vector<Query> steps_of(const Query& job) {
  if (has_goal(job) || job.linear || !job.motion.empty() || job.via || job.request)
    throw Error(Status::invalid_query, "a query with 'steps' has its goals and motions in them");
  std::vector<Query> steps = job.steps;
  Endpoint start = std::holds_alternative<JointValues>(job.start) ? job.start : Endpoint();
  forget_held(start, job.hold);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    Query& step = steps[i];
    if (const char* fault = fault_in_step(step))
      throw StepError(i, step, Error(Status::invalid_query, fault));
    step.start = start;
    forget_held(start, step.hold);
    step.keep.insert(step.keep.end(), job.keep.begin(), job.keep.end());
    step.set.insert(job.set.begin(), job.set.end());
    if (!step.tool_speed) step.tool_speed = job.tool_speed;
    if (step.tolerance == 0) step.tolerance = job.tolerance;
    if (step.yaw_tolerance == 0) step.yaw_tolerance = job.yaw_tolerance;
  }
  return steps;
}

Query starting_at(Query step, const std::vector<std::string>& joints, StateView state) {
  step.start = moved_to(step.start, joints, state);
  if (!has_goal(step)) step.goal = to_state(state);
  return step;
}

std::vector<Query> steps_as_done(const Query& job, const Result& result) {
  std::vector<Query> steps = steps_of(job);
  if (steps.size() != result.steps.size()) throw InputError("the result is not that of this job");
  for (std::size_t i = 0, first = 0; i < steps.size(); first = result.steps[i++].end)
    steps[i] = starting_at(std::move(steps[i]), result.joints, result.path[first]);
  return steps;
}

std::string step_title(std::size_t index, const Query& step) {
  const auto* name = std::get_if<std::string>(&step.id);
  return fmt::format("step {}{}", index, name != nullptr ? " ('" + *name + "')" : "");
}

void replay_steps(std::span<const Query> steps, World& world, const World::RollBack& roll_back,
                  const StepVisitor& visit) {
  // Planning the job has given its warnings already.
  CallContext call(quiet_hooks());
  const World::RollBack present = roll_back ? world.checkpoint(steps, call) : nullptr;
  bool is_in_past = roll_back != nullptr;
  const auto return_to_present = [&] {
    if (std::exchange(is_in_past, false)) present(call);
  };
  try {
    if (is_in_past) roll_back(call);
    for (const Query& step : steps) {
      try {
        if (is_in_past) world.change(step, call);
      } catch (const Error&) {
        // A file that the step read is gone, so the rest are shown in the scene as it is now.
        return_to_present();
      }
      const std::shared_ptr<World> variant = world.variant_for(step, call);
      visit(step, variant ? *variant : world);
    }
  } catch (...) {
    return_to_present();
    throw;
  }
  return_to_present();
}

}  // namespace vernier::host
