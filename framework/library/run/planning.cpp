#include "run/planning.hpp"

#include <fmt/format.h>

#include <utility>

#include "run/escape.hpp"
#include "run/improvement.hpp"
#include "run/joining.hpp"
#include "run/motion_call.hpp"
#include "run/motion_parts.hpp"

namespace vernier::host {

Planning::WorldChain::WorldChain(std::shared_ptr<const PlannerConfig> planner_config,
                                 std::shared_ptr<World> world_variant, const World& world,
                                 CallContext& call)
    : config(std::move(planner_config)),
      variant(std::move(world_variant)),
      revision(world.revision()),
      is_following_scene(follows_scene(*config->planner) &&
                         std::ranges::all_of(config->stages, [](const auto& stage) {
                           return follows_scene(*stage);
                         })) {
  threads.emplace_back(*config, world, nullptr, call);
}

Planning::Planning(CheckedConfig config, Hooks hooks)
    : LocalRunner(std::move(config), std::move(hooks)) {
  const Plugin& planner = *planner_config_.planner->plugin;
  if (!planner.offers(VERNIER_PLANNER_ID) && planner.offers(VERNIER_NAVIGATOR_ID)) {
    throw InputError(
        fmt::format("{}: {} steers by a sensor and never sees the map; run it with "
                    "`vernier drive`",
                    planner_config_.planner->where, planner.title()));
  }
  set_up([&](CallContext& call) { Planning::prepare_planner(nullptr, call); });
}

void Planning::prepare_planner(const std::shared_ptr<World>& variant, CallContext& call) {
  constexpr std::size_t most_kept = 16;
  const World& chosen = variant ? *variant : own_world();
  chains_.remove_if([&](const WorldChain& each) {
    const bool is_forgotten = each.variant.use_count() == 1;
    const bool is_outdated = each.variant == variant && !each.is_following_scene &&
                             (each.revision != chosen.revision() || each.has_seen_contacts);
    return is_forgotten || is_outdated;
  });
  const auto found = std::ranges::find_if(chains_, [&](const WorldChain& each) {
    return each.variant == variant && each.config == profile_.config;
  });
  if (found != chains_.end()) {
    chains_.splice(chains_.begin(), chains_, found);
  } else {
    chains_.emplace_front(profile_.config, variant, chosen, call);
    if (chains_.size() > most_kept) chains_.pop_back();
  }
  chain_ = &chains_.front();
}

AllowedContacts Planning::allow_contacts(const World& world, StateView start, CallContext& call) {
  return call.invoke(world.checker_title(), [&] {
    return AllowedContacts(world, start, call.context(), world.may_escape(),
                           &chain_->has_seen_contacts);
  });
}

void Planning::solve(Step& step, CallContext& call, Result& result) {
  std::optional<State> given_start = find_way_out(step, world(), call);
  if (given_start) std::swap(step.start, *given_start);
  const Stopwatch stopwatch;
  run_step(step, call, result);
  if (!step.is_leg)
    improve(step, std::min(step.improve_for, step.time_limit - stopwatch.seconds()), call, result);
  if (!step.speeds.links.empty() && result.path.times.empty())
    loading_hooks_.warn("the tool's speed is limited, but no stage times the path; add `retime`");
  if (!given_start) return;
  result.path = chain().stages.lead_in(*given_start, result.path, step.speeds, call);
  call.context().count("escape_length", world().space().distance(*given_start, step.start));
}

void Planning::improve(const Step& step, double seconds, CallContext& call, Result& result) {
  if (seconds <= 0 || step.motion != default_motion || *hooks_.stops > 0) return;
  const State start = to_state(result.path.front());
  // Nothing is shorter than a straight motion, though on a map a longer way may cost less.
  const bool has_costs = world().grid() != nullptr && !world().planning_grid()->state().uniform();
  const Space& space = world().space();
  if (!has_costs &&
      space.length(result.path) <= space.distance(start, result.path.back()) * (1 + 1e-9))
    return;
  AllowedContacts contacts = allow_contacts(world(), start, call);
  const bool can_start = call.invoke(world().checker_title(), [&] {
    contacts.allow_at_goal(result.path.back(), /*only=*/false, call.context());
    return world().checker().is_free(start, call.context());
  });
  // A job's step may have begun by escaping from the inflation.
  if (!can_start) return;

  const PlannerConfig& config = *chain_->config;
  CallContext loading(loading_hooks_, config_.seed(), cancelled());
  std::optional<ConstrainedChecker> kept;
  std::list<PlanningChain> constrained;
  if (!step.kept.empty()) kept.emplace(world(), std::span<const Track>(), step.kept, call);
  std::list<PlanningChain>& made = kept ? constrained : chain_->threads;
  while (made.size() < config.improve_threads)
    made.emplace_back(config, world(), kept ? &*kept : nullptr, loading);
  std::vector<PlanningChain*> chains;
  chains.reserve(made.size());
  for (PlanningChain& each : made) chains.push_back(&each);
  // The first answer has given the warnings.
  const Hooks quiet{.log = quiet_hooks().log, .interrupt = hooks_.interrupt, .stops = hooks_.stops};
  improve_result(chains, {world(), step.speeds, seconds, quiet, cancelled()}, call, result);
}

void Planning::run_step(const Step& step, CallContext& call, Result& result) {
  AllowedContacts contacts = allow_contacts(world(), step.start, call);
  require_valid_start(step, world(), call);
  if (!step.is_plain()) return run_motion(step, contacts, call, result);

  const State& goal = step.goals.front().state;
  contacts.require_valid_goal(goal, call);
  chain().run({step.start, goal}, step.speeds, step.time_limit, call, result);
  result.goal_index = 0;
}

/// Plugins may remember what their checker has passed, so each constraint gets new instances.
void Planning::run_motion(const Step& step, AllowedContacts& contacts, CallContext& call,
                          Result& result) {
  CallContext loading(loading_hooks_, config_.seed(), cancellation_.flag());
  const Plugin& motion_plugin = world().motion(step.motion, loading).plugin();
  // The default motion only finds the goals, and the path is the planner's work.
  const Plugin& author = step.motion == default_motion ? chain().planner.plugin() : motion_plugin;
  MotionCall motion(step, world(), contacts, call, [&](const ConstrainedChecker* kept) {
    return kept == nullptr
               ? std::shared_ptr<LoadedPlanner>(std::shared_ptr<void>(), &chain().planner)
               : std::make_shared<LoadedPlanner>(*chain_->config, kept->dependencies(), loading);
  });
  motion.require_start_inside();
  result.planner = author.name;

  const Stopwatch stopwatch;
  std::optional<MotionResult> made = motion.generate(chain().time_to_plan(step.time_limit));
  if (!made) throw Error(Status::no_path, "");
  // This is the path to show if the motion's own claims are refused.
  call.rejected_path = {made->path.dimension, made->path.values};
  motion.require_arrival(*made);
  call.invoke(world().checker_title(),
              [&] { contacts.allow_at_goal(made->path.back(), /*only=*/true, call.context()); });

  Result whole;
  whole.goal_index = made->goal_index;
  double seconds = stopwatch.seconds();
  for (CheckedPart& part : split_into_parts(std::move(*made), step, world(), motion_plugin)) {
    const Endpoints ends{to_state(part.path.front()), to_state(part.path.back())};
    Draft draft{std::move(part.path), ends, author, std::exchange(seconds, 0)};
    // On a tool path, the tool's speed is that of the process, which a detour need not keep.
    SpeedLimits speeds = step.speeds;
    if (!part.detour.empty()) speeds.links.clear();
    call.set_time_limit(PlanningChain::time_to_finish(step.time_limit, draft.seconds));
    Result done;
    if (part.tracks.empty() && step.kept.empty()) {
      chain().stages.finish(std::move(draft), speeds, call, done);
    } else {
      const ConstrainedChecker constraints(world(), part.tracks, step.kept, call);
      StageChain(*chain_->config, world(), &constraints, loading)
          .finish(std::move(draft), speeds, call, done);
    }
    if (!part.detour.empty()) {
      done.stretches = {{part.detour, 0, done.path.size() - 1}};
    } else if (!part.tracks.empty() && !speeds.links.empty() && !done.path.times.empty()) {
      done.stretches = slow_stretches(done.path, speeds.links[0], *world().arm());
    }
    append_result(whole, std::move(done));
  }
  result.path = std::move(whole.path);
  result.stages = std::move(whole.stages);
  result.stretches = std::move(whole.stretches);
  result.goal_index = whole.goal_index;
}

}  // namespace vernier::host
