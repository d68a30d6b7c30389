#include "run/runner.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/output_file.hpp"
#include "run/final_check.hpp"

namespace vernier::host {

Runner::Runner(Settings settings, Hooks hooks)
    : settings_(std::move(settings)),
      hooks_(std::move(hooks)),
      registry_(settings_.plugin_path(), [this](const std::string& text) { hooks_.warn(text); }),
      world_(settings_, registry_),
      recipe_(settings_, registry_) {}

void Runner::set_up(const std::function<void(Call&)>& load_rest) {
  Call call(hooks_, settings_.seed());
  world_.load(call);
  load_rest(call);
  for (const std::string& path : world_.files().paths())
    require_not_overwritten(path, hooks_.outputs);
  for (const Task& task : settings_.tasks()) {
    try {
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
  try {
    world_.change(query.changes, call);
    const Ends ends = resolve_ends(query, environment());
    require_free(ends, environment(), call);
    solve(ends, call, result);
  } catch (const Error& error) {
    result.status = error.status() == Status::bad_input ? Status::invalid_query : error.status();
    result.message = call.cause(error);
    if (result.message.empty()) result.message = standard_message(result.status);
  } catch (const std::exception& error) {
    result.status = Status::plugin_error;
    result.message = recipe_.planner->plugin->title() + " failed: " + error.what();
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
  result.time_s = call.elapsed();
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
    set_up([&](Call& call) { chain_.emplace(recipe_, environment(), call); });
  }

 private:
  void solve(const Ends& ends, Call& call, Result& result) override {
    result.path = chain_->run(ends, call);
    result.stages = chain_->steps();
  }

  std::optional<Chain> chain_;
};

}  // namespace

std::unique_ptr<Runner> make_planning(Settings settings, Hooks hooks) {
  return std::make_unique<Planning>(std::move(settings), std::move(hooks));
}

}  // namespace vernier::host
