#include "run/chain.hpp"

#include <fmt/core.h>

#include <cmath>

#include "run/final_check.hpp"

namespace vernier::host {

Recipe::Recipe(const Settings& settings, Registry& registry) {
  const Setting& root = settings.root();
  if (root.find("planner") == nullptr) root.refuse("the config needs a [planner] table");
  planner = registry.choose(root.entry("planner"), "planner");
  if (planner->value().has("time_limit")) time_limit = planner->value()["time_limit"].real();
  if (const Setting* listed = root.find("stage")) {
    for (Setting& stage : listed->as_list()) {
      stage.key = "stage";
      stages.push_back(registry.choose(stage, "stage"));
    }
  }
}

Chain::Chain(const Recipe& recipe, const Environment& environment, Call& call)
    : environment_(environment),
      time_limit_(recipe.time_limit),
      planner_instance_(*recipe.planner, environment.surroundings, call),
      planner_(planner_instance_.require<Planner>()) {
  for (const auto& choice : recipe.stages) {
    auto instance = std::make_unique<Instance>(*choice, environment.surroundings, call);
    auto stage = instance->require<Stage>();
    stages_.push_back({std::move(instance), std::move(stage)});
  }
}

const std::string& Chain::author(std::size_t step) const {
  return step == 0 ? planner_instance_.title() : stages_[step - 1].instance->title();
}

void Chain::reject(std::size_t step, const std::string& fault) const {
  throw Error(Status::invalid_path, fmt::format("the path from {} {}", author(step), fault));
}

Path Chain::run(const Ends& ends, Call& call, double horizon) {
  const bool whole = std::isinf(horizon);
  std::vector<Path> paths;
  steps_.clear();
  const auto take_step = [&](const Instance& instance, auto make_path) {
    const Stopwatch stopwatch;
    Path& path = paths.emplace_back(call.invoke(instance.title(), make_path));
    if (const auto fault = check_form(path, ends, environment_.space, !whole)) {
      reject(paths.size() - 1, *fault);
    }
    if (stages_.empty()) return;
    steps_.push_back(
        {instance.plugin().name, stopwatch.seconds(), environment_.space.length(path)});
  };

  call.set_time_limit(time_limit_);
  take_step(planner_instance_, [&] {
    auto path = planner_->plan({ends.start, ends.goal, horizon}, call.context());
    if (!path) throw Error(Status::no_path, "");
    return std::move(*path);
  });
  for (const LoadedStage& next : stages_) {
    take_step(*next.instance, [&] { return next.stage->improve(paths.back(), call.context()); });
  }

  // A planner may use all of its time, and its path still deserves a verdict.
  call.lift_time_limit();
  call.context().throw_if_stopped();
  if (whole && check_motions(paths.back(), environment_, call)) {
    for (std::size_t step = 0; step < paths.size(); ++step) {
      if (const auto fault = check_motions(paths[step], environment_, call)) reject(step, *fault);
    }
    reject(paths.size() - 1, "was refused by the checker once, and passed when checked again");
  }
  return std::move(paths.back());
}

}  // namespace vernier::host
