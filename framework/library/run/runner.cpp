#include "run/runner.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/output_file.hpp"
#include "query/change_table.hpp"
#include "query/moveit_request.hpp"

namespace vernier::host {
namespace {

/// The query has already failed, and a failure here must not hide how.
std::string hint_or_nothing(const World& world, const Step& step, CallContext& call) {
  if (!step.has_one_place() || !step.start_velocity.empty()) return "";
  call.lift_time_limit();
  try {
    return world.hint_for({step.start, step.goals.front().state}, call);
  } catch (const Error&) {
    return "";
  }
}

/// Runs a check whose InputError names no file, so that the caller adds the query's place.
void as_fault_of_query(const std::function<void()>& check) {
  try {
    check();
  } catch (const Error& error) {
    if (error.status() != Status::bad_input) throw;
    throw Error(Status::invalid_query, error.what());
  }
}

}  // namespace

LocalRunner::LocalRunner(CheckedConfig config, Hooks hooks)
    : config_(std::move(config)),
      hooks_(std::move(hooks)),
      config_queries_(config_queries(config_.root())),
      registry_(config_, [this](const std::string& text) { hooks_.warn(text); }),
      loader_(config_, registry_),
      profiles_(config_, registry_, loader_),
      planner_config_(*profiles_.own().config),
      profile_(profiles_.own()),
      loading_hooks_(hooks_) {
  hooks_.stops = loading_hooks_.stops = cancellation_.stops();
  loading_hooks_.log = [this](const std::string& text) {
    constexpr std::size_t most_remembered = 1000;
    if (warnings_given_.size() == most_remembered) warnings_given_.clear();
    if (warnings_given_.insert(text).second) hooks_.warn(text);
  };
}

void LocalRunner::set_up(const std::function<void(CallContext&)>& load_rest) {
  CallContext call(loading_hooks_, config_.seed());
  loader_.load(call);
  load_rest(call);
  protect_inputs(hooks_.outputs);
  JointValues held;
  for (const QueryRecord& record : config_queries_) {
    Query query = record.query;
    // Nothing is held while checking, so each query stands in for the earlier ones.
    for (const auto& [joint, value] : query.hold) held[joint] = value;
    const auto* by_name = std::get_if<JointValues>(&query.start);
    for (const auto& each : held) {
      if (by_name == nullptr || !find_value(*by_name, each.first)) query.hold.insert(each);
    }
    try {
      check_query(query, call);
    } catch (const Error& error) {
      const std::string cause = error.what();
      throw InputError(error.status() == Status::bad_input ? cause : record.where + ": " + cause);
    }
  }
  setup_s_ = setup_clock_.seconds();
}

void LocalRunner::check_query(const Query& query, CallContext& call) {
  const auto check = [&](const Query& each) {
    as_fault_of_query([&] { profiles_.with(each.set, call); });
    own_world().check_query(each, call.context());
  };
  Step unused;
  resolve_start_motion(query, own_world().space(), unused);
  if (query.steps.empty()) return check(query);
  as_fault_of_query(
      [&] { config_.limits().check("steps", static_cast<double>(query.steps.size()), "the job"); });
  std::vector<Query> steps = steps_of(query);
  const State anywhere(own_world().space().dimension());
  Query own_keys = changes_of(query);
  own_keys.goal = anywhere;
  own_keys.set = query.set;
  check(own_keys);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i].start = {};
    if (!has_goal(steps[i])) steps[i].goal = anywhere;
    try {
      check(steps[i]);
    } catch (const Error& error) {
      throw StepError(i, steps[i], error);
    }
  }
}

void LocalRunner::protect_inputs(const std::vector<std::string>& outputs) {
  for (const std::string& path : loader_.files().paths()) require_not_overwritten(path, outputs);
}

void LocalRunner::change(const Query& query, const std::atomic<bool>* cancelled) {
  has_made_changes_ = false;
  last_job_.reset();
  CallContext call(loading_hooks_, 0, query.scene_changes.empty() ? nullptr : cancelled);
  if (has_changes(query)) loader_.world().change(query, call);
  has_made_changes_ = true;
}

void LocalRunner::replace_costs(std::span<const float> costs) {
  CallContext call(hooks_);
  loader_.world().replace_costs(costs, call);
}

void LocalRunner::paste(const CostGrid& window) {
  CallContext call(hooks_);
  loader_.world().paste(window, call);
}

void LocalRunner::prepare(const Query& query, const std::atomic<bool>* cancelled) {
  if (query.request) {
    for (const std::string& warning : query.request->warnings) loading_hooks_.warn(warning);
  }
  CallContext call(loading_hooks_, config_.seed(), cancelled);
  variant_.reset();
  profile_ = profiles_.with(query.set, call);
  variant_ = (profile_.world ? *profile_.world : own_world()).variant_for(query, call);
  if (!variant_) variant_ = profile_.world;
  // A map of cells tells only the config's own checker of its changes.
  if (variant_ && variant_->grid() != nullptr) variant_->update_checker(call);
  prepare_planner(variant_, call);
}

Result LocalRunner::blank_result() {
  Result result;
  result.planner = profile_.config->planner->plugin->name;
  result.joints = world().joint_names();
  result.setup_s = setup_s_;
  return result;
}

Result LocalRunner::run(const Query& query, std::optional<std::uint64_t> seed) {
  variant_.reset();
  profile_ = profiles_.own();
  last_job_.reset();
  Result result = blank_result();
  result.id = query.id;
  trace_ = {};
  has_made_changes_ = false;
  cancellation_.begin_query();
  CallContext call(hooks_, seed.value_or(config_.seed()), cancellation_.flag(),
                   hooks_.tracing ? &trace_ : nullptr);
  try {
    if (query.steps.empty()) {
      answer(query, call, result);
    } else {
      World::RollBack roll_back = solve_job(query, call, result);
      if (world().arm() != nullptr)
        last_job_ = {steps_as_done(query, result), std::move(roll_back)};
      has_made_changes_ = true;
    }
  } catch (const Error& error) {
    if (!query.steps.empty()) has_made_changes_ = false;
    if (const auto* at_step = dynamic_cast<const StepError*>(&error))
      result.failed_step = at_step->step();
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = cause_of(error, call);
    // A refused change has the same status, and the sender must know what the scene holds.
    if (result.status == Status::invalid_query && has_made_changes_ &&
        (!query.scene_changes.empty() || !query.hold.empty()))
      result.message += "; its changes were made";
    if (result.status == Status::cancelled && !has_made_changes_)
      result.message += "; its changes were not made";
  } catch (const std::exception& error) {
    if (!query.steps.empty()) has_made_changes_ = false;
    result.status = Status::plugin_error;
    result.message = profile_.config->planner->plugin->title() + " failed: " + error.what();
  }
  // A drive that failed has a path too.
  if (query.steps.empty() && !result.solved()) measure(result);
  result.stats = std::move(call.stats());
  if (result.status == Status::invalid_path && !call.rejected_path.empty())
    result.rejected_path = std::move(call.rejected_path);
  const double own_setup = result.setup_s - setup_s_;
  result.time_s = call.elapsed() - own_setup;
  for (const auto& [time_s, cost] : call.reports)
    result.reports.push_back({time_s - own_setup, cost});
  if (last_job_) last_job_->time_s = result.time_s;
  cancellation_.end_query();
  return result;
}

World::RollBack LocalRunner::solve_job(const Query& /*job*/, CallContext& /*call*/,
                                       Result& /*result*/) {
  throw Error(Status::invalid_query, "a drive takes no 'steps'; give each as a query");
}

void LocalRunner::visit_steps(const Query& job, const Result& result, const StepVisitor& visit) {
  if (last_job_ && last_job_->time_s == result.time_s)
    return replay_steps(last_job_->steps, own_world(), last_job_->roll_back, visit);
  replay_steps(steps_as_done(job, result), own_world(), nullptr, visit);
}

void LocalRunner::answer(const Query& query, CallContext& call, Result& result) {
  if (query.blend != 0)
    throw Error(Status::invalid_query, "'blend' is for one of a query's 'steps'");
  // A query with an unknown motion or setting changes nothing, as if it could not be read.
  if (!query.motion.empty()) own_world().motion_of(query);
  if (!query.set.empty()) {
    CallContext loading(loading_hooks_, config_.seed(), cancellation_.flag());
    result.planner = profiles_.with(query.set, loading).config->planner->plugin->name;
    result.setup_s += loading.elapsed();
  }
  // Changes last, whatever becomes of their query. Only a cancel that comes while they are being
  // made can stop them.
  change(query, *cancellation_.flag() ? nullptr : cancellation_.flag());
  call.context().throw_if_stopped();
  const Stopwatch preparing;
  prepare(query, cancellation_.flag());
  if (variant_ || query.request) {
    result.joints = world().joint_names();
    result.setup_s += preparing.seconds();
  }
  Step step = begin_step(query, call);
  finish_step(step, call, result);
  if (query.goals.empty()) result.goal_index.reset();
}

Step LocalRunner::begin_step(const Query& query, CallContext& call) {
  if (hooks_.preparing) hooks_.preparing(false);
  if (profile_.seed) call.set_seed(*profile_.seed);
  Step step = world().resolve(query, CallContext(loading_hooks_).context());
  if (step.start.empty()) {
    throw Error(Status::invalid_query, "the query has no 'start', and no earlier query was solved");
  }
  resolve_start_motion(query, world().space(), step);
  step.time_limit = profile_.time_limit;
  step.improve_for = profile_.config->improve_for;
  return step;
}

void LocalRunner::finish_step(Step& step, CallContext& call, Result& result) {
  try {
    solve(step, call, result);
  } catch (const Error& error) {
    if (error.status() != Status::no_path && error.status() != Status::timeout) throw;
    const std::string cause = cause_of(error, call);
    throw Error(error.status(), cause + hint_or_nothing(world(), step, call));
  }
  if (const ToolArm* arm = world().arm())
    result.tool = arm->named_pose(arm->tool(), result.path.back());
  measure(result);
}

std::string LocalRunner::cause_of(const Error& error, CallContext& call) const {
  if (std::string cause = call.cause(error); !cause.empty()) return cause;
  switch (error.status()) {
    case Status::no_path:
      return "no path joins the start to the goal";
    case Status::timeout:
      if (*cancellation_.stops() > 0) return "the query was stopped before a path was found";
      return fmt::format("no path was found within {} s", profile_.time_limit);
    case Status::cancelled:
      return "the query was cancelled";
    default:
      return profile_.config->planner->plugin->title() + " gave no cause";
  }
}

void LocalRunner::measure(Result& result) {
  if (result.path.empty()) return;
  result.length = world().length(result.path);
  result.cost = world().cost(result.path, result.length);
  if (!std::isinf(result.cost)) {
    result.directions = world().directions(result.path);
    result.heights = world().heights(result.path);
    return;
  }
  result.status = Status::invalid_path;
  result.message =
      "the path crosses a blocked cell, though " + world().checker_title() + " passed it";
  result.rejected_path = std::exchange(result.path, {});
  result.goal_index.reset();
  result.length = result.cost = 0;
}

}  // namespace vernier::host
