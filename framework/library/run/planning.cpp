#include "run/planning.hpp"

#include <fmt/core.h>

#include <list>

#include "run/escape.hpp"
#include "run/motion_call.hpp"
#include "run/stage_chain.hpp"

namespace vernier::host {
namespace {

/// The planner and the stages for one world.
struct WorldChain {
  WorldChain(const PlannerConfig& config, std::shared_ptr<World> world_variant, const World& world,
             CallContext& call)
      : variant(std::move(world_variant)),
        revision(world.revision()),
        planner(config, world.dependencies(), call),
        stages(config, world, nullptr, call) {}

  /// It is null for the config's own world.
  std::shared_ptr<World> variant;
  std::uint64_t revision;
  /// It is set once the plugins may remember answers that held only for one step's contacts.
  bool has_seen_contacts = false;
  LoadedPlanner planner;
  StageChain stages;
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
    set_up([&](CallContext& call) { prepare_planner(nullptr, call); });
  }

 private:
  void prepare_planner(const std::shared_ptr<World>& variant, CallContext& call) override {
    const World& chosen = variant ? *variant : loader_.world();
    chains_.remove_if([&](const WorldChain& each) {
      const bool is_forgotten = each.variant.use_count() == 1;
      const bool is_outdated = each.variant == variant && !chains_follow_scene_ &&
                               (each.revision != chosen.revision() || each.has_seen_contacts);
      return is_forgotten || is_outdated;
    });
    auto found = std::ranges::find(chains_, variant, &WorldChain::variant);
    if (found == chains_.end())
      found = chains_.emplace(found, planner_config_, variant, chosen, call);
    chain_ = &*found;
  }

  void solve(Step& step, CallContext& call, Result& result) override {
    std::optional<State> given_start = find_way_out(step, world(), call);
    if (given_start) std::swap(step.start, *given_start);
    run_step(step, call, result);
    if (!step.speeds.links.empty() && result.path.times.empty())
      loading_hooks_.warn("the tool's speed is limited, but no stage times the path; add `retime`");
    if (!given_start) return;
    result.path = chain_->stages.lead_in(*given_start, result.path, step.speeds, call);
    call.context().count("escape_length", world().space().distance(*given_start, step.start));
  }

  void run_step(const Step& step, CallContext& call, Result& result) {
    AllowedContacts contacts = call.invoke(world().checker_title(), [&] {
      return AllowedContacts(world(), step.start, call.context(), &chain_->has_seen_contacts);
    });
    require_valid_start(step, world(), call);
    if (!step.is_plain()) return run_motion(step, contacts, call, result);

    const State& goal = step.goals.front().state;
    call.invoke(world().checker_title(),
                [&] { contacts.allow_at_goal(goal, /*only=*/false, call.context()); });
    world().require_valid(goal, End::goal, call);
    call.set_time_limit(planner_config_.time_limit);
    const Stopwatch stopwatch;
    Path path = chain_->planner.run({step.start, goal}, call);
    chain_->stages.finish(
        {std::move(path), {step.start, goal}, chain_->planner.plugin(), stopwatch.seconds()},
        step.speeds, call, result);
    result.goal_index = 0;
  }

  /// Plugins may remember what their checker has passed, so each constraint gets new instances.
  void run_motion(const Step& step, AllowedContacts& contacts, CallContext& call, Result& result) {
    CallContext loading(loading_hooks_, config_.seed(), cancellation_.flag());
    const Plugin& motion_plugin = world().motion(step.motion, loading).plugin();
    // The default motion only finds the goals, and the path is the planner's work.
    const Plugin& author = step.motion == default_motion ? chain_->planner.plugin() : motion_plugin;
    MotionCall motion(step, world(), contacts, call, [&](const ConstrainedChecker* kept) {
      return kept == nullptr
                 ? std::shared_ptr<LoadedPlanner>(std::shared_ptr<void>(), &chain_->planner)
                 : std::make_shared<LoadedPlanner>(planner_config_, kept->dependencies(), loading);
    });
    motion.require_start_inside();
    result.planner = author.name;

    const Stopwatch stopwatch;
    std::optional<MotionResult> made = motion.generate(planner_config_.time_limit);
    if (!made) throw Error(Status::no_path, "");
    motion.require_arrival(*made);
    const Endpoints ends{step.start, to_state(made->path.back())};
    call.invoke(world().checker_title(),
                [&] { contacts.allow_at_goal(ends.goal, /*only=*/true, call.context()); });

    Draft draft{std::move(made->path), ends, author, stopwatch.seconds()};
    if (made->tracks.empty() && step.kept.empty()) {
      chain_->stages.finish(std::move(draft), step.speeds, call, result);
    } else {
      const ConstrainedChecker constraints(world(), made->tracks, step.kept, call);
      StageChain(planner_config_, world(), &constraints, loading)
          .finish(std::move(draft), step.speeds, call, result);
    }
    result.goal_index = made->goal_index;
  }

  /// Each chain is kept for as long as its world is.
  std::list<WorldChain> chains_;
  /// If this is not set, a chain is made again when the scene has changed.
  bool chains_follow_scene_ = false;
  /// The present query's chain.
  WorldChain* chain_ = nullptr;
};

}  // namespace

std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks) {
  return std::make_unique<Planning>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
