#include "run/planning.hpp"

#include <fmt/core.h>

#include <list>

#include "query/moveit_request.hpp"
#include "scene_world/scene_world.hpp"
#include "tool/linear_motion.hpp"

namespace vernier::host {
namespace {

/// The planner and the stages for one world.
struct WorldChain {
  WorldChain(const PlannerConfig& config, std::shared_ptr<World> world_variant, const World& world,
             CallContext& call)
      : variant(std::move(world_variant)), revision(world.revision()), chain(config, world, call) {}

  /// Null for the config's own world.
  std::shared_ptr<World> variant;
  std::uint64_t revision;
  PlannerChain chain;
};

class Planning final : public LocalRunner {
 public:
  Planning(CheckedConfig config, Hooks hooks) : LocalRunner(std::move(config), std::move(hooks)) {
    const Plugin& planner = *planner_config_.planner->plugin;
    if (!planner.offers(VERNIER_PLANNER_ID) && planner.offers(VERNIER_NAVIGATOR_ID)) {
      throw InputError(
          fmt::format("{}: {} steers by a sensor and never sees the map; run it with "
                      "`vernier drive`",
                      planner_config_.planner->where, planner.title()));
    }
    chains_follow_scene_ = follows_scene(*planner_config_.planner) &&
                           std::ranges::all_of(planner_config_.stages, [](const auto& stage) {
                             return follows_scene(*stage);
                           });
    set_up([&](CallContext& call) { choose_chain(nullptr, call); });
  }

 private:
  void prepare_planner(const Query& query, const std::shared_ptr<World>& variant,
                       CallContext& call) override {
    choose_chain(variant, call);
    request_ = query.request;
  }

  void choose_chain(const std::shared_ptr<World>& variant, CallContext& call) {
    const World& chosen = variant ? *variant : loader_.world();
    chains_.remove_if([&](const WorldChain& each) {
      const bool is_forgotten = each.variant.use_count() == 1;
      return is_forgotten || (each.variant == variant && !chains_follow_scene_ &&
                              each.revision != chosen.revision());
    });
    auto found = std::ranges::find(chains_, variant, &WorldChain::variant);
    if (found == chains_.end())
      found = chains_.emplace(found, planner_config_, variant, chosen, call);
    chain_ = &found->chain;
  }

  void solve(const Task& given, CallContext& call, Result& result) override {
    Task task = given;
    const std::optional<State> way_out = world().way_out({given.start, given.goals.front().state});
    if (way_out) task.start = *way_out;
    world().require_valid(task.start, End::start, call);
    if (task.tolerance > 0) {
      solve_within_tolerance(task, call, result);
    } else {
      solve_exactly(task, call, result);
    }
    if (!way_out) return;
    result.path = chain_->lead_in(given.start, result.path, call);
    call.context().count("escape_length", world().space().distance(given.start, *way_out));
  }

  /// Finding what can be reached takes a look at the whole map, so a free goal is first tried as it
  /// is.
  void solve_within_tolerance(Task task, CallContext& call, Result& result) {
    if (task.is_plain() && world().checker().is_free(task.goals.front().state, call.context())) {
      try {
        return solve_exactly(task, call, result);
      } catch (const Error& error) {
        const auto nearest =
            world().nearest_reachable({task.start, task.goals.front().state}, task.tolerance);
        if (error.status() != Status::no_path || !nearest || *nearest == task.goals.front().state)
          throw;
        call.take_message();
      }
    }
    const std::vector<TaskGoal> given = task.goals;
    bool has_exact_goal = false;
    for (TaskGoal& goal : task.goals) {
      const auto nearest = world().nearest_reachable({task.start, goal.state}, task.tolerance);
      has_exact_goal = has_exact_goal || nearest == goal.state;
      goal.state = nearest.value_or(goal.state);
    }
    if (has_exact_goal) task.goals = given;
    try {
      solve_exactly(task, call, result);
      if (!has_exact_goal)
        call.context().count("goal_offset",
                             world().space().distance(given[result.goal_index.value_or(0)].state,
                                                      result.path.back()));
    } catch (const Error& error) {
      if (error.status() != Status::invalid_goal) throw;
      throw Error(error.status(),
                  fmt::format("{}; nothing within the tolerance of {} can be reached", error.what(),
                              task.tolerance));
    }
  }

  void solve_exactly(const Task& task, CallContext& call, Result& result) {
    if (!task.kept.empty()) require_start_inside(task, *with_arm(world()).arm());
    if (!task.is_plain()) call.set_time_limit(planner_config_.time_limit);
    if (task.is_plain()) {
      const Endpoints ends{task.start, task.goals.front().state};
      world().require_valid(ends.goal, End::goal, call);
      run_chain(*chain_, task, result, ends, call);
      result.goal_index = 0;
    } else if (task.is_linear) {
      solve_linear(task, call, result);
    } else if (task.kept.empty()) {
      solve_to_any(task, *chain_, world().checker(), call, result);
    } else {
      const CheckedSolver& solver = with_arm(world()).solver(call);
      const ConstrainedChecker checker(world(), solver, kept_by(task, solver.arm()));
      PlannerChain chain = constrained_chain(checker);
      solve_to_any(task, chain, checker, call, result);
    }
    if (!task.speed_limits.empty() && result.path.times.empty()) {
      loading_hooks_.warn("the tool's speed is limited, but no stage times the path; add `retime`");
    }
  }

  void solve_to_any(const Task& task, PlannerChain& chain, const Checker& checker,
                    CallContext& call, Result& result) {
    GoalStates goals(task, world(), checker, call);
    run_chain(chain, task, result, task.start, goals, call);
    result.goal_index = goals.reached_by(result.path).second;
  }

  void solve_linear(const Task& task, CallContext& call, Result& result) {
    const Stopwatch stopwatch;
    result.planner = "linear";
    if (task.goals.size() == 1 && task.goals[0].poses.empty())
      world().require_valid(task.goals[0].state, End::goal, call);
    const CheckedSolver& solver = with_arm(world()).solver(call);
    LinearMotion motion = move_linearly(task, world(), solver, call);
    const StageResult made_by{result.planner, stopwatch.seconds()};
    const ConstrainedChecker checker(world(), solver, std::move(motion.constraints));
    PlannerChain chain = constrained_chain(checker);
    run_chain(chain, task, result, std::move(motion.path), made_by, call);
    result.goal_index = motion.goal_index;
  }

  /// Plugins may remember what their checker has passed, so each constraint gets its own.
  PlannerChain constrained_chain(const ConstrainedChecker& checker) {
    CallContext loading(loading_hooks_, config_.seed(), cancellation_.flag());
    return {planner_config_, world(), loading, &checker};
  }

  template <class... Argument>
  void run_chain(PlannerChain& chain, const Task& task, Result& result, Argument&&... arguments) {
    chain.scale_limits(request_ ? request_->velocity_scale : 0,
                       request_ ? request_->acceleration_scale : 0);
    chain.limit_speed(task.speed_limits);
    result.path = chain.run(std::forward<Argument>(arguments)...);
    result.stages = chain.steps();
  }

  /// For as long as their worlds are kept.
  std::list<WorldChain> chains_;
  /// If not, they are made again when the scene has changed.
  bool chains_follow_scene_ = false;
  /// Those of the present query.
  PlannerChain* chain_ = nullptr;
  std::shared_ptr<const MoveItRequest> request_;
};

}  // namespace

std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks) {
  return std::make_unique<Planning>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
