#include "run/planner_chain.hpp"

#include <fmt/core.h>

#include <cmath>

#include "run/final_check.hpp"
#include "run/world_loader.hpp"

namespace vernier::host {
namespace {

void slow_down(Path& trajectory, double speed) {
  for (double& time : trajectory.times) time /= speed;
  for (double& velocity : trajectory.velocities) velocity *= speed;
  for (double& acceleration : trajectory.accelerations) acceleration *= speed * speed;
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
                           CallContext& call)
    : world_(world),
      time_limit_(planner_config.time_limit),
      planner_instance_(*planner_config.planner, world.dependencies(), call),
      planner_(planner_instance_.require<Planner>()) {
  for (const auto& choice : planner_config.stages) {
    auto instance = std::make_unique<Instance>(*choice, world.dependencies(), call);
    auto stage = instance->require<Stage>();
    auto limiter = instance->object().find<Limiter>();
    stages_.push_back({std::move(instance), std::move(stage), std::move(limiter)});
  }
}

void PlannerChain::scale_limits(double velocity, double acceleration) {
  for (const LoadedStage& each : stages_) {
    if (each.limiter) each.limiter->scale(velocity, acceleration);
  }
  const bool is_scaled = !stages_.empty() && stages_.back().limiter;
  const auto or_all = [](double share) { return share > 0 ? share : 1; };
  playback_speed_ = is_scaled ? 1 : std::min(or_all(velocity), std::sqrt(or_all(acceleration)));
}

// Planners are promised a start inside the limits, so one outside them is first moved in.
Path PlannerChain::plan(const Endpoints& ends, CallContext& call, double horizon) {
  const Space& space = world_.space();
  State inside = ends.start;
  if (joint_past_limit(ends.start, space) != nullptr) {
    for (std::size_t i = 0; i < inside.size(); ++i) {
      const Joint& joint = space.joints[i];
      if (!joint.wraps) inside[i] = std::clamp(inside[i], joint.lower, joint.upper);
    }
    if (!world_.checker().is_free(ends.start, inside, call.context())) {
      throw Error(Status::invalid_start,
                  "the start is outside the limits, and the way back in is blocked");
    }
  }
  auto path = planner_->plan({inside, ends.goal, horizon}, call.context());
  if (!path) throw Error(Status::no_path, "");
  if (inside == ends.start || path->dimension != inside.size()) return std::move(*path);
  // The planner's own timing, if any, does not cover the first motion.
  Path whole{inside.size(), ends.start};
  whole.values.insert(whole.values.end(), path->values.begin(), path->values.end());
  return whole;
}

const std::string& PlannerChain::author(std::size_t step) const {
  return step == 0 ? planner_instance_.title() : stages_[step - 1].instance->title();
}

void PlannerChain::reject(std::size_t step, const std::string& fault) const {
  throw Error(Status::invalid_path, fmt::format("the path from {} {}", author(step), fault));
}

Path PlannerChain::run(const Endpoints& ends, CallContext& call, double horizon) {
  const bool whole = std::isinf(horizon);
  std::vector<Path> paths;
  steps_.clear();
  const auto take_step = [&](const Instance& instance, auto make_path) {
    const Stopwatch stopwatch;
    Path& path = paths.emplace_back(call.invoke(instance.title(), make_path));
    if (const auto fault = check_form(path, ends, world_.space(), !whole)) {
      reject(paths.size() - 1, *fault);
    }
    if (stages_.empty()) return;
    steps_.push_back({instance.plugin().name, stopwatch.seconds(), world_.space().length(path)});
  };

  call.set_time_limit(time_limit_);
  take_step(planner_instance_, [&] { return plan(ends, call, horizon); });
  for (const LoadedStage& next : stages_) {
    take_step(*next.instance, [&] { return next.stage->improve(paths.back(), call.context()); });
  }

  // A planner may use all of its time, and its path still deserves a verdict.
  call.lift_time_limit();
  call.context().throw_if_stopped();
  if (whole && check_motions(paths.back(), world_, call)) {
    for (std::size_t step = 0; step < paths.size(); ++step) {
      if (const auto fault = check_motions(paths[step], world_, call)) reject(step, *fault);
    }
    reject(paths.size() - 1, "was refused by the checker once, and passed when checked again");
  }
  slow_down(paths.back(), playback_speed_);
  return std::move(paths.back());
}

}  // namespace vernier::host
