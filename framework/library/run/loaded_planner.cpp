#include "run/loaded_planner.hpp"

#include "run/final_check.hpp"
#include "run/world_loader.hpp"
#include "world/endpoints.hpp"

namespace vernier::host {

PlannerConfig::PlannerConfig(const CheckedConfig& config, Registry& registry) {
  const ConfigNode& root = config.root();
  if (root.find("planner") == nullptr) root.refuse("the config needs a [planner] table");
  planner = registry.choose(root.entry("planner"), "planner");
  if (planner->value().has("time_limit")) time_limit = planner->value()["time_limit"].real();
  // A planner that takes any key would not know these two, so it is not shown them.
  ConfigNode rest = root.entry("planner");
  const auto take = [&](const char* key, double standard) {
    if (!planner->value().has(key) || takes_over(*planner->plugin->raw, key)) return standard;
    rest.erase(key);
    return planner->value()[key].real();
  };
  improve_for = take("improve_for", 0);
  improve_threads = static_cast<std::size_t>(take("improve_threads", 1));
  if (rest.items.size() < root.entry("planner").items.size())
    planner = registry.choose(rest, "planner");
  stages = choose_stages(config, registry);
  if (const ConfigNode* table = root.find("job"))
    job = registry.choose(*table, "job", default_job_planner);
}

LoadedPlanner::LoadedPlanner(const PlannerConfig& config, const Dependencies& dependencies,
                             CallContext& call)
    : dependencies_(dependencies),
      space_(dependencies.robot.find<Robot>()->space()),
      checker_(dependencies.checker.find<Checker>()),
      instance_(*config.planner, dependencies, call),
      planner_(instance_.require<Planner>()),
      goal_set_planner_(instance_.goal_set_planner(dependencies)) {}

template <class Plan>
std::optional<Path> LoadedPlanner::plan_from(StateView start, const BestPath::GoalOf& goal_of,
                                             Context context, Plan plan) const {
  const auto best_from = [&](StateView from) {
    return BestPath(instance_, dependencies_, space_, from, goal_of)
        .run([&] { return plan(from); }, context);
  };
  if (space_.joint_past_limit(start) == nullptr) return best_from(start);
  State inside = to_state(start);
  clamp_to_limits(inside, space_);
  if (!checker_->is_free(start, inside, context))
    throw Error(Status::invalid_start,
                "the start is outside the limits, and the way back in is blocked");
  std::optional<Path> path = best_from(inside);
  if (!path || path->dimension != inside.size()) return path;
  // The planner's own timing, if any, does not cover the first motion.
  path->values.insert(path->values.begin(), start.begin(), start.end());
  return Path{path->dimension, std::move(path->values)};
}

std::optional<Path> LoadedPlanner::plan(const vernier::Query& query, Context context) {
  const auto goal_of = [&](const Path& /*path*/, Context /*context*/) {
    return to_state(query.goal);
  };
  return plan_from(query.start, goal_of, context, [&](StateView start) {
    return planner_->plan({start, query.goal, query.horizon}, context);
  });
}

std::optional<Path> LoadedPlanner::plan_to_any(StateView start, GoalSet& goals, Context context) {
  const auto goal_of = [&](const Path& path, Context untimed) {
    return nearest_goal(goals.draw(0, untimed), path, space_);
  };
  return plan_from(start, goal_of, context, [&](StateView inside) {
    return goal_set_planner_->plan_to_any(inside, goals, context);
  });
}

Path LoadedPlanner::run(const vernier::Query& query, CallContext& call) {
  return call.invoke(title(), [&] {
    std::optional<Path> path = plan(query, call.context());
    if (!path) throw Error(Status::no_path, "");
    return std::move(*path);
  });
}

}  // namespace vernier::host
