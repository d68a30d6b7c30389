#include "run/stage_chain.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "run/final_check.hpp"
#include "run/joining.hpp"

namespace vernier::host {
namespace {

/// Tells whether any cubic of a trajectory leaves the straight motion between its ends.
bool is_curved(const Path& trajectory) {
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    if (Bezier::of_step(trajectory, i).tube_radius() > 1e-6) return true;
  }
  return false;
}

double share_or_all(double share) { return share > 0 ? share : 1; }

}  // namespace

StageChain::StageChain(const PlannerConfig& config, const World& world,
                       const ConstrainedChecker* constraints, CallContext& call)
    : world_(world), constraints_(constraints) {
  Dependencies dependencies =
      constraints != nullptr ? constraints->dependencies() : world.dependencies();
  for (const auto& choice : config.stages) {
    auto instance = std::make_unique<Instance>(*choice, dependencies, call);
    auto stage = instance->require<Stage>();
    const Object object = instance->object();
    const Value keys = choice->value();
    const bool is_optional = keys.has("optional") &&
                             !takes_over(*choice->plugin->raw, "optional") &&
                             keys["optional"].boolean();
    const LoadedStage& added = stages_.emplace_back(
        LoadedStage{std::move(instance), std::move(stage), object.find<Limiter>(),
                    object.find<RateLimits>(), object.find<Guard>(), is_optional});
    if (added.rate_limits && world.arm() != nullptr)
      added.rate_limits->set_tool(world.arm()->tool());
    if (!added.guard) continue;
    added.instance->require<Checker>();
    Facade& checker = guarded_checkers_.emplace_back(dependencies.checker);
    checker.pass_on(object, VERNIER_CHECKER_ID);
    if (offers(dependencies.checker, VERNIER_SCREEN_ID)) checker.pass_on(object, VERNIER_SCREEN_ID);
    dependencies.checker = checker.object();
  }
}

// A stage is told of only one link's speed. The trajectory is slowed afterwards to meet the others.
void StageChain::tell_limiters(const SpeedLimits& speeds) const {
  for (const LoadedStage& each : stages_) {
    if (!each.limiter) continue;
    each.limiter->scale(speeds.velocity_scale, speeds.acceleration_scale);
    if (speeds.links.empty()) {
      each.limiter->limit_speed("", unbounded);
    } else {
      each.limiter->limit_speed(world_.arm()->name_of(speeds.links[0].link), speeds.links[0].speed);
    }
  }
}

std::optional<Path> StageChain::run_stage(std::size_t index, const Path& given,
                                          const Endpoints& ends, const SpeedLimits* speeds,
                                          CallContext& call) const {
  const LoadedStage& stage = stages_[index];
  const Plugin& plugin = stage.instance->plugin();
  try {
    call.forget_stops();
    Path path = call.invoke(stage.instance->title(),
                            [&] { return stage.stage->improve(given, call.context()); });
    call.lift_time_limit();
    if (const auto fault = check_form(path, ends, world_.space(), speeds == nullptr))
      refuse_path(plugin, *fault, path, call);
    if (!stage.is_optional) return path;
    Path played = path;
    if (const auto fault = check(played, index + 1, speeds ? *speeds : SpeedLimits(), call)) {
      // The final check will blame whoever first gave a blocked path.
      if (!fault->is_in_timing && check_motions(given, world_, constraints_, call)) return path;
      refuse_path(plugin, fault->words);
    }
    return path;
  } catch (const Error& error) {
    if (!stage.is_optional && error.status() == Status::timeout && *error.what() == '\0')
      throw Error(Status::timeout, plugin.title() + " gave no path when its time ran out");
    if (!stage.is_optional || error.status() == Status::cancelled) throw;
    const std::string cause = *error.what() != '\0' ? error.what() : to_string(error.status());
    call.context().warn(fmt::format("{} is skipped: {}", plugin.title(), cause));
    call.context().count("skipped_stages", 1);
    return std::nullopt;
  }
}

std::vector<Path> StageChain::run_stages(Draft& draft, const SpeedLimits* speeds, CallContext& call,
                                         std::vector<StageResult>& records) const {
  if (const auto fault = check_form(draft.path, draft.ends, world_.space(), speeds == nullptr))
    refuse_path(draft.author, *fault, draft.path, call);
  if (!stages_.empty())
    records.push_back({draft.author.name, draft.seconds, world_.length(draft.path)});
  std::vector<Path> paths;
  paths.push_back(std::move(draft.path));
  call.forget_stops();
  const double whole = call.context().time_left();
  const Stopwatch all_stages;
  for (const LoadedStage& next : stages_) {
    // A stage may use all the time that it is given, so some is kept for the stages after it.
    const double left = std::max(whole - all_stages.seconds(), 0.1 * whole);
    call.set_time_limit(&next == &stages_.back() ? left : 0.8 * left);
    const Stopwatch stopwatch;
    std::optional<Path> path = run_stage(paths.size() - 1, paths.back(), draft.ends, speeds, call);
    if (path)
      records.push_back({next.instance->plugin().name, stopwatch.seconds(), world_.length(*path)});
    paths.push_back(path ? std::move(*path) : Path(paths.back()));
    if (!next.guard || &next == &stages_.back()) continue;
    call.lift_time_limit();
    call.invoke(next.instance->title(),
                [&] { next.guard->keep(paths.back().states(), call.context()); });
  }
  // A planner may use all of its time, and its path still deserves a verdict.
  call.lift_time_limit();
  call.context().throw_if_stopped();
  return paths;
}

Path StageChain::improve(Draft draft, CallContext& call) const {
  std::vector<StageResult> records;
  return std::move(run_stages(draft, nullptr, call, records).back());
}

void StageChain::finish(Draft draft, const SpeedLimits& speeds, CallContext& call,
                        Result& result) const {
  tell_limiters(speeds);
  std::vector<StageResult> records;
  std::vector<Path> paths = run_stages(draft, &speeds, call, records);
  std::size_t count = stages_.size();
  std::optional<Fault> fault = check(paths[count], count, speeds, call);
  if (!fault) {
    result.path = std::move(paths.back());
    result.stages = std::move(records);
    return;
  }
  // A stage that was given a path with such a fault is not to blame.
  for (; count > 0; --count) {
    std::optional<Fault> earlier = check(paths[count - 1], count - 1, speeds, call);
    if (!earlier || earlier->is_in_timing != fault->is_in_timing) break;
    fault = std::move(earlier);
  }
  refuse_path(count == 0 ? draft.author : stages_[count - 1].instance->plugin(), fault->words,
              paths[count], call);
}

std::optional<Path> StageChain::run_last_again(const Path& path, const SpeedLimits& speeds,
                                               CallContext& call) const {
  if (stages_.empty()) return std::nullopt;
  tell_limiters(speeds);
  try {
    std::optional<Path> again = run_stage(
        stages_.size() - 1, path, {to_state(path.front()), to_state(path.back())}, &speeds, call);
    return again && !check(*again, stages_.size(), speeds, call) ? again : std::nullopt;
  } catch (const Error& error) {
    if (error.status() != Status::invalid_path) throw;
    return std::nullopt;
  }
}

void StageChain::keep_gains_of(const Path& path, CallContext& call) const {
  for (const LoadedStage& each : stages_) {
    if (each.guard)
      call.invoke(each.instance->title(), [&] { each.guard->keep(path.states(), call.context()); });
  }
}

bool StageChain::keeps_gains(const Path& replaced, const Path& path, CallContext& call) const {
  keep_gains_of(replaced, call);
  return std::ranges::none_of(stages_, [&](const LoadedStage& each) {
    return each.guard && call.invoke(each.instance->title(), [&] {
      return each.instance->require<Checker>()->check_path(path.states(), call.context());
    });
  });
}

void StageChain::report(const Path& path, CallContext& call) const {
  for (const LoadedStage& each : stages_) {
    if (!each.guard) continue;
    // Other figures add up, and these keep their least. So they are counted apart.
    const Stats earlier = std::exchange(call.stats(), {});
    call.invoke(each.instance->title(), [&] { each.guard->report(path.states(), call.context()); });
    for (const auto& [name, value] : earlier) {
      double& least = call.stats().emplace(name, value).first->second;
      least = std::min(least, value);
    }
  }
}

JointRates StageChain::rates(const SpeedLimits& speeds) const {
  tell_limiters(speeds);
  return rates_after(stages_.size(), speeds);
}

double StageChain::playback_speed(const Path& trajectory, const SpeedLimits& speeds) const {
  // A last stage that is a Limiter has scaled its own limits.
  double speed = !stages_.empty() && stages_.back().limiter
                     ? 1
                     : std::min(share_or_all(speeds.velocity_scale),
                                std::sqrt(share_or_all(speeds.acceleration_scale)));
  for (const SpeedLimits::OfLink& limit : speeds.links) {
    const double peak = peak_speed(trajectory, OriginOf{*world_.arm(), limit.link});
    if (speed * peak > limit.speed) speed = limit.speed / peak;
  }
  return speed;
}

std::optional<StageChain::Fault> StageChain::check(Path& path, std::size_t stages,
                                                   const SpeedLimits& speeds,
                                                   CallContext& call) const {
  if (!path.times.empty()) {
    drop_repeated_states(path);
    if (const auto words = check_times(path)) return Fault{*words, true};
    slow_down(path, playback_speed(path, speeds));
    const JointRates rates = rates_after(stages, speeds);
    // The ends of a trajectory from a rolling start are checked where that start is made.
    if (const auto words =
            check_rates(path, world_.space(), rates, /*is_part=*/call.rolling_start != nullptr))
      return Fault{*words, true};
    if (const auto words = check_loads(path, world_.dependencies(), rates.rules))
      return Fault{*words, true};
  }
  const auto words = check_motions(path, world_, constraints_, call);
  return words ? std::optional(Fault{*words, false}) : std::nullopt;
}

JointRates StageChain::rates_after(std::size_t stages, const SpeedLimits& speeds) const {
  const LoadedStage* stating = nullptr;
  for (const LoadedStage& each : std::span(stages_).first(stages)) {
    if (each.rate_limits) stating = &each;
  }
  const Space& space = world_.space();
  const bool is_on_map = world_.grid() != nullptr && space.dimension() > 1;
  const double share = stages == stages_.size() ? share_or_all(speeds.velocity_scale) : 1;
  JointRates rates;
  if (stating != nullptr) rates.rules = stating->rate_limits->rules();
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const Joint& joint = space.joints[j];
    const bool is_planar = is_on_map && j < 2;
    for (int order = 1; order <= 3; ++order) {
      double& own = rates.most[order - 1].emplace_back(unbounded);
      // On a map, speeds are in lengths.
      if (order == 1 && joint.max_velocity > 0)
        own = share * joint.max_velocity / (is_planar ? joint.weight : 1);
      double& most = is_planar ? rates.planar[order - 1] : own;
      const double stated =
          stating != nullptr ? stating->rate_limits->rate_limit(j, order) : unbounded;
      if (!(stated > 0))
        throw Error(Status::plugin_error,
                    stating->instance->title() + " states a limit that is not above 0");
      most = std::min(most, stated);
    }
  }
  return rates;
}

Path StageChain::lead_in(const State& start, const Path& path, const SpeedLimits& speeds,
                         CallContext& call) const {
  const Endpoints ends{start, to_state(path.front())};
  Path whole{start.size(), start};
  whole.add(ends.goal);
  if (!path.times.empty()) {
    if (!stages_.empty()) {
      whole = call.invoke(stages_.back().instance->title(),
                          [&] { return stages_.back().stage->improve(whole, call.context()); });
    }
    const Space& space = world_.space();
    const bool is_timed = !check_form(whole, ends, space, false) && !whole.times.empty();
    if (is_timed) drop_repeated_states(whole);
    if (!is_timed || check_times(whole) ||
        space.length(whole) > space.distance(start, ends.goal) * (1 + 1e-9) || is_curved(whole)) {
      throw Error(Status::invalid_path,
                  "the way out of the inflation cannot be timed; make `retime` the last stage");
    }
  }
  append_path(whole, path);
  if (const auto fault = whole.times.empty() ? std::nullopt
                                             : check_rates(whole, world_.space(),
                                                           rates_after(stages_.size(), speeds))) {
    throw Error(Status::invalid_path, "with its way out of the inflation, the path " + *fault);
  }
  return whole;
}

}  // namespace vernier::host
