// One call into a motion plugin: what the host lends it, and how the host checks its answer.
#pragma once

#include <mutex>

#include "run/constrained_checker.hpp"
#include "run/loaded_planner.hpp"
#include "world/allowed_contacts.hpp"

namespace vernier::host {

class MotionCall final : GoalChecker, IkSolver, Planner, GoalSetPlanner {
 public:
  /// The source makes the planner when the motion first plans. `kept` is null without kept regions.
  using PlannerSource =
      std::function<std::shared_ptr<LoadedPlanner>(const ConstrainedChecker* kept)>;

  /// Without a source of planners, each request to plan gets a straight, unchecked path.
  MotionCall(Step step, const World& world, AllowedContacts& contacts, CallContext& call,
             PlannerSource planners = {});

  /// Returns the step, with all that the host lends for it.
  const MotionRequest& request() const { return step_; }
  /// Throws `invalid_start` if the start is outside a kept region.
  void require_start_inside() const;

  /// Returns the motion's answer, whose path has the right form. Returns nullopt if there is no
  /// path.
  std::optional<MotionResult> generate(double time_limit = unbounded);
  /// Throws `invalid_path` unless the answer ends at its goal, and has tracks that can be proved.
  void require_arrival(MotionResult& made) const;
  /// Calls the motion as a GoalSampler.
  Path sample(std::size_t most);

 private:
  void allow_contacts(StateView goal, bool only, Context context) override;
  std::string why_invalid(StateView goal, Context context) override;
  Path solve(const IkRequest& request, Context context) const override;
  std::optional<Path> plan(const vernier::Query& query, Context context) override;
  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override;

  class CheckedGoals;

  /// Says why a planner may not be given a state. Throws `plugin_error` for a malformed state.
  std::string why_unusable(StateView state, Context context) const;
  /// Runs the planner, and holds its path to the form of one from `start` to `goal_of(path)`.
  template <class Run, class GoalOf>
  std::optional<Path> call_planner(StateView start, Run run, GoalOf goal_of);

  Step step_;
  const World& world_;
  AllowedContacts& contacts_;
  CallContext& call_;
  PlannerSource planners_;
  double time_limit_ = unbounded;
  const Instance& motion_;
  /// The title of the plugin that is blamed for a failure: the one that is running.
  std::string culprit_;
  std::optional<ConstrainedChecker> kept_;
  std::optional<Facade> host_;
  std::shared_ptr<LoadedPlanner> planner_;
  mutable std::mutex solver_mutex_;
};

/// Returns up to `most` states within the limits that meet some poses, whether or not they collide.
/// Those nearest to `near` come first.
std::vector<State> sample_states(std::vector<PoseRegion> poses, State near, std::size_t most,
                                 const World& world, CallContext& call);

}  // namespace vernier::host
