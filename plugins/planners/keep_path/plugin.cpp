// Wraps a planner that is asked again and again while the robot moves, and keeps to its last path.
#include <vernier/plugin.hpp>
#include <vernier/subcontext.hpp>

#include "planners/keep_path/kept_path.hpp"
#include "planners/keep_path/kept_route.hpp"

namespace vernier::keep_path {
namespace {

/// Shows a planner only a set's first goals, until it asks for more.
class FirstGoalsFirst final : public GoalSet {
 public:
  FirstGoalsFirst(GoalSet& goals, std::size_t count) : first_count(count), goals_(goals) {}

  Path draw(std::size_t first, Context context) override {
    if (first >= first_count) has_asked_ = true;
    Path drawn = goals_.draw(first, context);
    if (!has_asked_) drawn.values.resize((first_count - first) * drawn.dimension);
    return drawn;
  }
  bool ends_at(std::size_t count) const override { return goals_.ends_at(count); }

  const std::size_t first_count;

 private:
  GoalSet& goals_;
  std::atomic<bool> has_asked_ = false;
};

class KeepPath final : public Planner, public GoalSetPlanner {
 public:
  static void describe(Description& about) {
    about.name = "keep_path";
    about.summary = "Rejoins the last path while that is free, and not much worse than a new one";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.steers = true;
    about.directed = true;
    about.slot("planner", "planner", "The planner that finds new paths").required();
    about
        .real("switch_gain", 0.2,
              "A new path is taken if it is cheaper by this share. At 1, none is sought while the "
              "last is free")
        .between(0, 1);
  }

  explicit KeepPath(const Setup& setup)
      : gain_(setup["switch_gain"].real()), radius_(setup.space().radius) {
    const Object inner = setup.create(setup["planner"]);
    planner_ = inner.find<Planner>();
    goal_set_planner_ = inner.find<GoalSetPlanner>();
    if (!planner_) setup["planner"].refuse("it does not offer " VERNIER_PLANNER_ID);
    const auto vehicle = setup.robot().find<Vehicle>();
    if (vehicle && !vehicle->chassis().body.empty())
      contacts_ = setup.find_in_checker<RestingContacts>();
    drives_ = vehicle && !vehicle->chassis().holonomic;
    kept_ = drives_ ? std::make_unique<KeptRoute>(setup) : std::make_unique<KeptPath>(setup);
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    const Path goals{query.goal.size(), {query.goal.begin(), query.goal.end()}};
    // A path that stops short of its goal cannot be kept, so the horizon is not passed on.
    return choose(
        query.start, goals,
        [&](Context inner) { return planner_->plan({query.start, query.goal}, inner); }, context);
  }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    FirstGoalsFirst own(goals, goals.draw(0, context).size());
    // A vehicle's goal region has more poses than those that a new path should aim at.
    for (int round = 0; round < 2 && drives_; ++round)
      goals.draw(goals.draw(0, context).size(), context);
    return choose(
        start, goals.draw(0, context),
        [&](Context inner) { return goal_set_planner_->plan_to_any(start, own, inner); }, context);
  }

 private:
  using Plan = std::function<std::optional<Path>(Context)>;

  std::optional<Path> choose(StateView start, const Path& goals, const Plan& plan,
                             Context context) {
    std::optional<Path> rejoined = kept_->rejoin(start, goals, context);
    // A vehicle's padding is there to take up an error in its pose.
    const bool needs_padding = !rejoined && contacts_;
    if (needs_padding) {
      contacts_->excuse_padding(true);
      rejoined = kept_->rejoin(start, goals, context);
      contacts_->excuse_padding(false);
    }
    std::optional<Path> fresh;
    if (!rejoined || gain_ < 1) fresh = plan_anew(plan, rejoined.has_value(), context);
    const double old_cost = rejoined ? kept_->cost_of(*rejoined, context) : 0;
    // Near the goal, a large share may be a gain of next to nothing.
    const bool keeps = rejoined && (!fresh || old_cost - kept_->cost_of(*fresh, context) <=
                                                  gain_ * (old_cost + 2 * radius_));
    if (keeps && needs_padding) contacts_->excuse_padding(true);
    context.count("kept", keeps ? 1 : 0);
    if (!keeps && fresh && kept_->is_sound(*fresh, context))
      fresh = kept_->prepared(std::move(*fresh), context);
    std::optional<Path>& chosen = keeps ? rejoined : fresh;
    if (chosen) kept_->keep(*chosen);
    return std::move(chosen);
  }

  /// An anytime planner's reports stop here, since the host would take any that is cheaper.
  std::optional<Path> plan_anew(const Plan& plan, bool is_optional, Context context) const {
    Subcontext inner(context, is_optional ? context.time_left() / 4 : HUGE_VAL);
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
  double radius_;
  bool drives_ = false;
  std::shared_ptr<Planner> planner_;
  std::shared_ptr<GoalSetPlanner> goal_set_planner_;
  std::unique_ptr<KeptPath> kept_;
  /// It is null unless the robot is a vehicle with padding.
  std::shared_ptr<RestingContacts> contacts_;
};

}  // namespace
}  // namespace vernier::keep_path

VERNIER_PLUGIN(vernier::keep_path::KeepPath)
