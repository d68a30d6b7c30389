#include "run/runner.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/output_file.hpp"
#include "query/change_table.hpp"
#include "query/moveit_request.hpp"
#include "run/joining.hpp"
#include "run/last_end.hpp"

namespace vernier::host {
namespace {

/// The query has already failed, and a failure here must not hide how.
std::string hint_or_nothing(const World& world, const Step& step, CallContext& call) {
  if (!step.has_one_place()) return "";
  call.lift_time_limit();
  try {
    return world.hint_for({step.start, step.goals.front().state}, call);
  } catch (const Error&) {
    return "";
  }
}

}  // namespace

LocalRunner::LocalRunner(CheckedConfig config, Hooks hooks)
    : config_(std::move(config)),
      hooks_(std::move(hooks)),
      config_queries_(config_queries(config_.root())),
      registry_(config_, [this](const std::string& text) { hooks_.warn(text); }),
      loader_(config_, registry_),
      planner_config_(config_, registry_),
      loading_hooks_(hooks_) {
  loading_hooks_.log = [this](const std::string& text) {
    constexpr std::size_t most_remembered = 1000;
    if (warnings_given_.size() == most_remembered) warnings_given_.clear();
    if (warnings_given_.insert(text).second) hooks_.warn(text);
  };
}

void LocalRunner::set_up(const std::function<void(CallContext&)>& load_rest) {
  CallContext call(loading_hooks_, config_.seed());
  World& loaded = loader_.load(call);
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
      loaded.check_query(query, call.context());
    } catch (const Error& error) {
      const std::string cause = error.what();
      throw InputError(error.status() == Status::bad_input ? cause : record.where + ": " + cause);
    }
  }
  setup_s_ = setup_clock_.seconds();
}

void LocalRunner::protect_inputs(const std::vector<std::string>& outputs) {
  for (const std::string& path : loader_.files().paths()) require_not_overwritten(path, outputs);
}

void LocalRunner::change(const Query& query, const std::atomic<bool>* cancelled) {
  has_made_changes_ = false;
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
  variant_ = loader_.world().variant_for(query, call);
  prepare_planner(variant_, call);
}

Result LocalRunner::blank_result() {
  Result result;
  result.planner = planner_config_.planner->plugin->name;
  result.joints = world().joint_names();
  result.setup_s = setup_s_;
  return result;
}

Result LocalRunner::run(const Query& query, std::optional<std::uint64_t> seed) {
  return run_steps({&query, 1}, seed);
}

Result LocalRunner::run_steps(std::span<const Query> steps, std::optional<std::uint64_t> seed) {
  variant_.reset();
  Result result = blank_result();
  result.id = steps.front().id;
  trace_ = {};
  has_made_changes_ = false;
  cancellation_.begin_query();
  CallContext call(hooks_, seed.value_or(config_.seed()), cancellation_.flag(),
                   hooks_.tracing ? &trace_ : nullptr);
  try {
    if (steps.size() == 1) {
      answer(steps.front(), call, result);
    } else {
      answer_all_or_none(steps, call, result);
    }
  } catch (const Error& error) {
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = cause_of(error, call);
    // A refused change has the same status, and the sender must know what the scene holds.
    if (result.status == Status::invalid_query && has_made_changes_ &&
        (!steps[0].scene_changes.empty() || !steps[0].hold.empty()))
      result.message += "; its changes were made";
    if (result.status == Status::cancelled && !has_made_changes_)
      result.message += "; its changes were not made";
  } catch (const std::exception& error) {
    result.status = Status::plugin_error;
    result.message = planner_config_.planner->plugin->title() + " failed: " + error.what();
  }
  if (steps.size() == 1) measure(result);
  result.stats = std::move(call.stats());
  result.time_s = call.elapsed() - (result.setup_s - setup_s_);
  cancellation_.end_query();
  return result;
}

void LocalRunner::answer_all_or_none(std::span<const Query> steps, CallContext& call,
                                     Result& result) {
  CallContext unstoppable(quiet_hooks());
  const World::RollBack roll_back = loader_.world().checkpoint(steps, unstoppable);
  const auto undo = [&] {
    roll_back(unstoppable);
    has_made_changes_ = false;
  };
  Result whole = result;
  LastEnd last_end;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    try {
      const Query step = last_end.with_start(steps[i]).value_or(steps[i]);
      Result part = blank_result();
      answer(step, call, part);
      measure(part);
      if (!part.solved()) throw Error(part.status, part.message);
      last_end.note(step, part, /*has_made_changes=*/true);
      whole.setup_s += part.setup_s - setup_s_;
      append_step(whole, std::move(part));
    } catch (const Error& error) {
      undo();
      throw Error(error.status(), fmt::format("step {}: {}", i, cause_of(error, call)));
    } catch (...) {
      undo();
      throw;
    }
  }
  whole.directions = world().directions(whole.path);
  result = std::move(whole);
}

void LocalRunner::answer(const Query& query, CallContext& call, Result& result) {
  // A query that names no known motion changes nothing, as if it could not be read.
  if (!query.motion.empty()) loader_.world().motion_of(query);
  // Changes last, whatever becomes of their query. Only a cancel that comes while they are being
  // made can stop them.
  change(query, *cancellation_.flag() ? nullptr : cancellation_.flag());
  call.context().throw_if_stopped();

  const Stopwatch preparing;
  prepare(query, cancellation_.flag());
  if (hooks_.prepared) hooks_.prepared();
  if (variant_ || query.request) {
    result.joints = world().joint_names();
    result.setup_s += preparing.seconds();
  }

  Step step = world().resolve(query, CallContext(loading_hooks_).context());
  if (step.start.empty()) {
    throw Error(Status::invalid_query, "the query has no 'start', and no earlier query was solved");
  }

  try {
    solve(step, call, result);
  } catch (const Error& error) {
    if (error.status() != Status::no_path && error.status() != Status::timeout) throw;
    const std::string cause = cause_of(error, call);
    throw Error(error.status(), cause + hint_or_nothing(world(), step, call));
  }
  if (query.goals.empty()) result.goal_index.reset();
  if (const ToolArm* arm = world().arm())
    result.tool = arm->named_pose(arm->tool(), result.path.back());
}

std::string LocalRunner::cause_of(const Error& error, CallContext& call) const {
  if (std::string cause = call.cause(error); !cause.empty()) return cause;
  switch (error.status()) {
    case Status::no_path:
      return "no path joins the start to the goal";
    case Status::timeout:
      return fmt::format("no path was found within {} s", planner_config_.time_limit);
    case Status::cancelled:
      return "the query was cancelled";
    default:
      return planner_config_.planner->plugin->title() + " gave no cause";
  }
}

void LocalRunner::measure(Result& result) {
  if (result.path.empty()) return;
  result.length = world().length(result.path);
  result.cost = world().cost(result.path, result.length);
  if (!std::isinf(result.cost)) {
    result.directions = world().directions(result.path);
    return;
  }
  result.status = Status::invalid_path;
  result.message =
      "the path crosses a blocked cell, though " + world().checker_title() + " passed it";
  result.path = {};
  result.goal_index.reset();
  result.length = result.cost = 0;
}

}  // namespace vernier::host
