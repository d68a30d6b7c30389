#include "run/runner.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/output_file.hpp"
#include "run/final_check.hpp"
#include "run/request.hpp"

namespace vernier::host {

Runner::Runner(Settings settings, Hooks hooks)
    : settings_(std::move(settings)),
      hooks_(std::move(hooks)),
      registry_(settings_.plugin_path(), [this](const std::string& text) { hooks_.warn(text); }),
      world_(settings_, registry_),
      recipe_(settings_, registry_),
      loading_hooks_(hooks_) {
  loading_hooks_.log = [this](const std::string& text) {
    constexpr std::size_t most_remembered = 1000;
    if (warnings_given_.size() == most_remembered) warnings_given_.clear();
    if (warnings_given_.insert(text).second) hooks_.warn(text);
  };
}

void Runner::set_up(const std::function<void(Call&)>& load_rest) {
  Call call(loading_hooks_, settings_.seed());
  world_.load(call);
  load_rest(call);
  for (const std::string& path : world_.files().paths())
    require_not_overwritten(path, hooks_.outputs);
  for (const Task& task : settings_.tasks()) {
    try {
      if (const Workcell* workcell = environment().workcell)
        workcell->arrange(task.query, call.context());
      resolve_ends(task.query, environment());
    } catch (const Error& error) {
      throw InputError(task.where + ": " + error.what());
    }
  }
  setup_s_ = setup_clock_.seconds();
}

void Runner::change(const std::vector<Change>& changes) {
  Call call(hooks_);
  world_.change(changes, call);
}

void Runner::arrange(const Query& query) {
  Call call(loading_hooks_, settings_.seed(), &cancelled_);
  if (query.request) {
    for (const std::string& warning : query.request->warnings) loading_hooks_.warn(warning);
  }
  prepare(query, world_.arrange(query, call), call);
}

std::string Runner::standard_message(Status status) const {
  switch (status) {
    case Status::no_path:
      return "no path joins the start to the goal";
    case Status::timeout:
      return fmt::format("no path was found within {} s", recipe_.time_limit);
    case Status::cancelled:
      return "the query was cancelled";
    default:
      return recipe_.planner->plugin->title() + " gave no cause";
  }
}

Result Runner::blank_result() {
  Result result;
  result.planner = recipe_.planner->plugin->name;
  result.setup_s = setup_s_;
  if (!environment().map_grid) {
    for (const Joint& joint : environment().space.joints) result.joints.push_back(joint.name);
  }
  return result;
}

Result Runner::run(const Query& query, std::optional<std::uint64_t> seed) {
  Result result = blank_result();
  trace_ = {};
  cancelled_ = false;
  Call call(hooks_, seed.value_or(settings_.seed()), &cancelled_,
            hooks_.tracing ? &trace_ : nullptr);
  double arranging_s = 0;
  std::optional<Ends> ends;
  try {
    world_.change(query.changes, call);
    const Stopwatch arranging;
    arrange(query);
    if (environment().workcell != nullptr) {
      arranging_s = arranging.seconds();
      result = blank_result();
      result.setup_s += arranging_s;
    }
    ends = resolve_ends(query, environment());
    require_free(*ends, environment(), call);
    solve(*ends, call, result);
  } catch (const Error& error) {
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = call.cause(error);
    if (result.message.empty()) result.message = standard_message(result.status);
  } catch (const std::exception& error) {
    result.status = Status::plugin_error;
    result.message = recipe_.planner->plugin->title() + " failed: " + error.what();
  }
  if (ends && (result.status == Status::no_path || result.status == Status::timeout)) {
    try {
      call.lift_time_limit();
      result.message += hint_at_other_turn(*ends, environment(), call);
    } catch (const Error& error) {
      result.message += "; " + call.cause(error);
    }
  }
  if (!result.path.empty()) {
    result.length = environment().space.length(result.path);
    result.cost = path_cost(result.path, result.length, environment());
  }
  if (std::isinf(result.cost)) {
    result.status = Status::invalid_path;
    result.message = "the path crosses a blocked cell, though " +
                     environment().checker_instance.title() + " passed it";
    result.path = {};
    result.length = result.cost = 0;
  }
  result.stats = std::move(call.stats());
  result.time_s = call.elapsed() - arranging_s;
  return result;
}

namespace {

class Planning final : public Runner {
 public:
  Planning(Settings settings, Hooks hooks) : Runner(std::move(settings), std::move(hooks)) {
    const Plugin& planner = *recipe_.planner->plugin;
    if (!planner.offers(VERNIER_PLANNER_ID) && planner.offers(VERNIER_NAVIGATOR_ID)) {
      throw InputError(
          fmt::format("{}: {} steers by a sensor and never sees the map; run it with "
                      "`vernier drive`",
                      recipe_.planner->where, planner.title()));
    }
    set_up([&](Call& call) { chain_ = &standard_.emplace(recipe_, environment(), call); });
    standard_environment_ = &environment();
  }

 private:
  void prepare(const Query& query, const std::shared_ptr<const Environment>& arranged,
               Call& call) override {
    chain_ = &*standard_;
    if (arranged.get() != standard_environment_) {
      if (arranged != other_environment_ || !other_) {
        other_.reset();
        other_environment_ = arranged;
        other_.emplace(recipe_, *arranged, call);
      }
      chain_ = &*other_;
    }
    chain_->scale_limits(query.request ? query.request->velocity_scale : 0,
                         query.request ? query.request->acceleration_scale : 0);
  }

  void solve(const Ends& ends, Call& call, Result& result) override {
    result.path = chain_->run(ends, call);
    result.stages = chain_->steps();
  }

  const Environment* standard_environment_ = nullptr;
  std::optional<Chain> standard_;
  /// For the last query that needed an environment of its own.
  std::shared_ptr<const Environment> other_environment_;
  std::optional<Chain> other_;
  Chain* chain_ = nullptr;
};

}  // namespace

std::unique_ptr<Runner> make_planning(Settings settings, Hooks hooks) {
  return std::make_unique<Planning>(std::move(settings), std::move(hooks));
}

}  // namespace vernier::host
