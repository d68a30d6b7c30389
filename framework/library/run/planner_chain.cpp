#include "run/planner_chain.hpp"

#include <fmt/core.h>

#include <cmath>

#include "run/final_check.hpp"
#include "run/world_loader.hpp"
#include "scene_world/scene_world.hpp"

namespace vernier::host {
namespace {

/// Whether any cubic of a trajectory leaves the straight motion between its ends.
bool is_curved(const Path& trajectory) {
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    if (Bezier::of_step(trajectory, i).tube_radius() > 1e-6) return true;
  }
  return false;
}

}  // namespace

PlannerConfig::PlannerConfig(const CheckedConfig& config, Registry& registry) {
  const ConfigNode& root = config.root();
  if (root.find("planner") == nullptr) root.refuse("the config needs a [planner] table");
  planner = registry.choose(root.entry("planner"), "planner");
  if (planner->value().has("time_limit")) time_limit = planner->value()["time_limit"].real();
  stages = choose_stages(config, registry);
}

PlannerChain::PlannerChain(const PlannerConfig& planner_config, const World& world,
                           CallContext& call, const ConstrainedChecker* constraints)
    : world_(world),
      time_limit_(planner_config.time_limit),
      constraints_(constraints),
      dependencies_(constraints != nullptr ? constraints->dependencies() : world.dependencies()),
      planner_instance_(*planner_config.planner, dependencies_, call),
      planner_(planner_instance_.require<Planner>()),
      goal_set_planner_(planner_instance_.goal_set_planner(dependencies_)) {
  for (const auto& choice : planner_config.stages) {
    auto instance = std::make_unique<Instance>(*choice, dependencies_, call);
    auto stage = instance->require<Stage>();
    auto limiter = instance->object().find<Limiter>();
    auto rate_limits = instance->object().find<RateLimits>();
    stages_.push_back(
        {std::move(instance), std::move(stage), std::move(limiter), std::move(rate_limits)});
  }
}

void PlannerChain::scale_limits(double velocity, double acceleration) {
  for (const LoadedStage& each : stages_) {
    if (each.limiter) each.limiter->scale(velocity, acceleration);
  }
  const bool is_scaled = !stages_.empty() && stages_.back().limiter;
  const auto or_all = [](double share) { return share > 0 ? share : 1; };
  velocity_share_ = or_all(velocity);
  playback_speed_ = is_scaled ? 1 : std::min(or_all(velocity), std::sqrt(or_all(acceleration)));
}

void PlannerChain::limit_speed(const std::vector<SpeedLimit>& limits) {
  if (limits.empty() && speed_limits_.empty()) return;
  speed_limits_ = limits;
  const std::string link = limits.empty() ? "" : with_arm(world_).arm()->name_of(limits[0].link);
  for (const LoadedStage& each : stages_) {
    if (each.limiter) each.limiter->limit_speed(link, limits.empty() ? unbounded : limits[0].speed);
  }
}

// Planners are promised a start inside the limits, so one outside them is first moved in.
template <class Plan>
Path PlannerChain::plan_from(const State& start, CallContext& call, Plan plan) const {
  return call.invoke(planner_instance_.title(), [&] {
    const Space& space = world_.space();
    State inside = start;
    if (joint_past_limit(start, space) != nullptr) {
      for (std::size_t i = 0; i < inside.size(); ++i) {
        const Joint& joint = space.joints[i];
        if (!joint.wraps) inside[i] = std::clamp(inside[i], joint.lower, joint.upper);
      }
      if (!dependencies_.checker.find<Checker>()->is_free(start, inside, call.context())) {
        throw Error(Status::invalid_start,
                    "the start is outside the limits, and the way back in is blocked");
      }
    }
    std::optional<Path> path = plan(inside);
    if (!path) throw Error(Status::no_path, "");
    if (inside == start || path->dimension != inside.size()) return std::move(*path);
    // The planner's own timing, if any, does not cover the first motion.
    Path whole{inside.size(), start};
    whole.values.insert(whole.values.end(), path->values.begin(), path->values.end());
    return whole;
  });
}

Path PlannerChain::run(const Endpoints& ends, CallContext& call, double horizon) {
  call.set_time_limit(time_limit_);
  const Stopwatch stopwatch;
  Path path = plan_from(ends.start, call, [&](StateView start) {
    return planner_->plan({start, ends.goal, horizon}, call.context());
  });
  return finish(std::move(path), {planner_instance_.plugin().name, stopwatch.seconds()}, ends,
                std::isinf(horizon), call);
}

Path PlannerChain::run(const State& start, GoalStates& goals, CallContext& call) {
  const Stopwatch stopwatch;
  Path path = plan_from(start, call, [&](StateView inside) {
    return goal_set_planner_->plan_to_any(inside, goals, call.context());
  });
  const Endpoints ends{start, goals.reached_by(path).first};
  if (goals.has_excused_contacts() && path.dimension == start.size()) {
    // Only the goal that was reached may keep its excuse. Rarely, the path has used another's.
    const bool is_blocked = call.invoke(world_.checker_title(), [&] {
      world_.excuse_contacts(ends.start, End::start, call.context());
      world_.excuse_contacts(ends.goal, End::goal, call.context());
      return world_.checker().check_path(path.states(), call.context()).has_value();
    });
    if (is_blocked) {
      path = plan_from(start, call, [&](StateView inside) {
        return planner_->plan({inside, ends.goal}, call.context());
      });
    }
  }
  return finish(std::move(path), {planner_instance_.plugin().name, stopwatch.seconds()}, ends, true,
                call);
}

Path PlannerChain::run(Path path, const StageResult& made_by, CallContext& call) {
  const Endpoints ends{{path.front().begin(), path.front().end()},
                       {path.back().begin(), path.back().end()}};
  return finish(std::move(path), made_by, ends, true, call);
}

Path PlannerChain::finish(Path first, const StageResult& made_by, const Endpoints& ends, bool whole,
                          CallContext& call) {
  // The first path, and then what each stage has made of it.
  std::vector<Path> paths;
  const auto refusal = [&](std::size_t step, const std::string& fault) {
    const std::string author =
        step == 0 ? "planner '" + made_by.name + "'" : stages_[step - 1].instance->title();
    return Error(Status::invalid_path, fmt::format("the path from {} {}", author, fault));
  };
  const auto accept = [&](Path path, const std::string& name, double seconds) {
    if (const auto fault = check_form(path, ends, world_.space(), !whole))
      throw refusal(paths.size(), *fault);
    if (!stages_.empty()) steps_.push_back({name, seconds, world_.length(path)});
    paths.push_back(std::move(path));
  };

  steps_.clear();
  accept(std::move(first), made_by.name, made_by.time_s);
  for (const LoadedStage& next : stages_) {
    const Stopwatch stopwatch;
    Path path = call.invoke(next.instance->title(),
                            [&] { return next.stage->improve(paths.back(), call.context()); });
    accept(std::move(path), next.instance->plugin().name, stopwatch.seconds());
  }

  // A planner may use all of its time, and its path still deserves a verdict.
  call.lift_time_limit();
  call.context().throw_if_stopped();
  if (!whole) return std::move(paths.back());
  const auto fault_after = [&](std::size_t stages) {
    prepare_timing(paths[stages]);
    return check(paths[stages], stages, call);
  };
  std::size_t step = stages_.size();
  std::optional<Fault> fault = fault_after(step);
  if (!fault) return std::move(paths.back());
  // A stage that was given a path with such a fault is not to blame.
  for (; step > 0; --step) {
    std::optional<Fault> earlier = fault_after(step - 1);
    if (!earlier || earlier->is_in_timing != fault->is_in_timing) break;
    fault = std::move(earlier);
  }
  throw refusal(step, fault->words);
}

void PlannerChain::prepare_timing(Path& path) const {
  if (path.times.empty()) return;
  drop_repeated_states(path);
  // Times that do not rise give no speed, and the check will refuse them.
  if (check_times(path)) return;
  double speed = playback_speed_;
  for (const SpeedLimit& limit : speed_limits_) {
    const Arm& arm = *with_arm(world_).arm();
    const double peak =
        peak_speed(path, [&](StateView state) { return arm.pose(limit.link, state).translation; });
    if (speed * peak > limit.speed) speed = limit.speed / peak;
  }
  slow_down(path, speed);
}

std::optional<PlannerChain::Fault> PlannerChain::check(const Path& path, std::size_t stages,
                                                       CallContext& call) const {
  if (!path.times.empty()) {
    std::optional<std::string> words = check_times(path);
    if (!words) words = check_rates(path, world_.space(), rates_after(stages));
    if (words) return Fault{*words, true};
  }
  const auto words = check_motions(path, world_, constraints_, call);
  return words ? std::optional(Fault{*words, false}) : std::nullopt;
}

JointRates PlannerChain::rates_after(std::size_t stages) const {
  const LoadedStage* stating = nullptr;
  for (const LoadedStage& each : std::span(stages_).first(stages)) {
    if (each.rate_limits) stating = &each;
  }
  const Space& space = world_.space();
  const bool is_on_map = offers(dependencies_.map, VERNIER_GRID_ID);
  const double share = stages == stages_.size() ? velocity_share_ : 1;
  JointRates rates;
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

Path PlannerChain::lead_in(const State& start, const Path& path, CallContext& call) {
  Path whole{start.size(), start};
  if (!path.times.empty()) {
    const Endpoints ends{start, {path.front().begin(), path.front().end()}};
    whole.add(ends.goal);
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
    for (auto* numbers : {&whole.values, &whole.velocities, &whole.accelerations})
      numbers->resize(numbers->size() - start.size());
    const double delay = whole.times.back();
    whole.times.pop_back();
    for (const double time : path.times) whole.times.push_back(delay + time);
  }
  whole.values.insert(whole.values.end(), path.values.begin(), path.values.end());
  whole.velocities.insert(whole.velocities.end(), path.velocities.begin(), path.velocities.end());
  whole.accelerations.insert(whole.accelerations.end(), path.accelerations.begin(),
                             path.accelerations.end());
  if (const auto fault = whole.times.empty()
                             ? std::nullopt
                             : check_rates(whole, world_.space(), rates_after(stages_.size()))) {
    throw Error(Status::invalid_path, "with its way out of the inflation, the path " + *fault);
  }
  return whole;
}

}  // namespace vernier::host
