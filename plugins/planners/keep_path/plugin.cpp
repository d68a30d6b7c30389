// Wraps a planner that is asked again and again while the robot moves, and keeps to its last path.
#include <vernier/plugin.hpp>
#include <vernier/subcontext.hpp>

#include "planners/keep_path/kept_path.hpp"
#include "planners/keep_path/kept_route.hpp"

namespace vernier::keep_path {
namespace {

class KeepPath final : public Planner, public GoalSetPlanner {
 public:
  static void describe(Description& about) {
    about.name = "keep_path";
    about.summary = "Rejoins the last path while that is free, and not much worse than a new one";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.steers = true;
    about.slot("planner", "planner", "The planner that finds new paths").required();
    about
        .real("switch_gain", 0.2,
              "A new path is taken if it is cheaper by this share. At 1, none is sought while the "
              "last is free")
        .between(0, 1);
  }

  explicit KeepPath(const Setup& setup) : gain_(setup["switch_gain"].real()) {
    const Object inner = setup.create(setup["planner"]);
    planner_ = inner.find<Planner>();
    goal_set_planner_ = inner.find<GoalSetPlanner>();
    if (!planner_) setup["planner"].refuse("it does not offer " VERNIER_PLANNER_ID);
    const auto vehicle = setup.robot().find<Vehicle>();
    const bool drives = vehicle && !vehicle->chassis().holonomic;
    kept_ = drives ? std::make_unique<KeptRoute>(setup) : std::make_unique<KeptPath>(setup);
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    const Path goals{query.goal.size(), {query.goal.begin(), query.goal.end()}};
    // A path that stops short of its goal cannot be kept, so the horizon is not passed on.
    return choose(
        query.start, [&](bool /*all*/) { return goals; },
        [&](Context inner) { return planner_->plan({query.start, query.goal}, inner); }, context);
  }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    const auto list = [&](bool all) {
      if (all) goals.draw(goals.draw(0, context).size(), context);
      return goals.draw(0, context);
    };
    return choose(
        start, list,
        [&](Context inner) { return goal_set_planner_->plan_to_any(start, goals, inner); },
        context);
  }

 private:
  using Plan = std::function<std::optional<Path>(Context)>;

  std::optional<Path> choose(StateView start, const KeptPath::Goals& goals, const Plan& plan,
                             Context context) {
    std::optional<Path> rejoined = kept_->rejoin(start, goals, context);
    std::optional<Path> fresh;
    if (!rejoined || gain_ < 1) fresh = plan_anew(plan, rejoined.has_value(), context);
    const bool keeps = rejoined && (!fresh || kept_->cost_of(*fresh, context) >=
                                                  (1 - gain_) * kept_->cost_of(*rejoined, context));
    context.count("kept", keeps ? 1 : 0);
    std::optional<Path>& chosen = keeps ? rejoined : fresh;
    if (chosen) kept_->keep(*chosen);
    return std::move(chosen);
  }

  /// An anytime planner's reports stop here, since the host would take any that is cheaper.
  std::optional<Path> plan_anew(const Plan& plan, bool is_optional, Context context) const {
    Subcontext inner(context);
    std::optional<Path> best;
    inner.on_report = [&](States states) {
      Path path{states.dimension, {states.values, states.values + states.count * states.dimension}};
      if (kept_->is_sound(path, context) &&
          (!best || kept_->cost_of(path, context) < kept_->cost_of(*best, context)))
        best = std::move(path);
    };
    try {
      std::optional<Path> path = plan(inner.context());
      // The host names whatever is wrong with a path, unless there is a sound one to give instead.
      if (path && (!is_optional || kept_->is_sound(*path, context))) return path;
    } catch (const Error& error) {
      const bool is_failure =
          error.status() == Status::timeout || error.status() == Status::no_path;
      if (!is_failure || (!best && !is_optional))
        throw Error(error.status(), *error.what() != '\0' ? error.what() : inner.message());
    }
    if (!best && !is_optional) context.explain(inner.message());
    return best;
  }

  double gain_;
  std::shared_ptr<Planner> planner_;
  std::shared_ptr<GoalSetPlanner> goal_set_planner_;
  std::unique_ptr<KeptPath> kept_;
};

}  // namespace
}  // namespace vernier::keep_path

VERNIER_PLUGIN(vernier::keep_path::KeepPath)
