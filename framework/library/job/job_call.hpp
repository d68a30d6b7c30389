// One call into a job planner: the legs that the host plans for it, and how each is checked.
#pragma once

#include <deque>

#include "job/scene_tree.hpp"
#include "run/planning.hpp"

namespace vernier::host {

/// A leg that has been planned and checked.
struct PlannedLeg {
  std::size_t step = 0;
  std::size_t scene = 0;
  /// It holds the path, the goal's index, the stages and the figures.
  Result result{};
};

class JobCall final : Job {
 public:
  /// The runner must outlive the call, and its world must be as it is before the first step.
  JobCall(Planning& runner, std::vector<Query> steps, std::uint64_t seed);

  Planning& runner() { return runner_; }
  const std::vector<Query>& steps() const { return steps_; }
  SceneTree& scenes() { return scenes_; }
  StepKind step_kind(std::size_t step) const override;

  /// Has a job planner choose a leg for each step. Throws Error if it cannot, which is a StepError
  /// if some step is the cause.
  std::vector<PlannedLeg> choose_legs(const Instance& planner, StateView start, CallContext& call);

  /// Puts the world in a step's scene, and prepares the runner for that step. With `checks_hold`,
  /// it throws `invalid_start` if the joints of the step's `hold` cannot move.
  Step begin(const StepStart& start, bool checks_hold, CallContext& call);
  /// Plans a leg, or throws Error with the cause.
  Result plan_leg(const LegRequest& request);

 private:
  std::size_t step_count() const override { return steps_.size(); }
  std::size_t scene_after(const StepStart& start, Context context) override;
  void inspect(const StepStart& start, const std::function<void(const StepView&)>& look,
               Context context) override;
  Leg plan(const LegRequest& request, Context context) override;

  /// Throws `plugin_error` for a step, a scene or a state that the job does not have.
  void require_known(const StepStart& start) const;
  /// Runs work that a job planner has asked for, and remembers an Error that ends the job.
  template <class Work>
  auto noting_failure(std::size_t step, Work work);

  Planning& runner_;
  std::vector<Query> steps_;
  std::uint64_t seed_;
  SceneTree scenes_;
  std::vector<JointValues> before_holds_;
  /// For each step, this is the time in seconds that its failed legs have taken.
  std::vector<double> seconds_used_;
  std::deque<PlannedLeg> legs_;
  /// These describe the last failure of a leg or of the host.
  std::optional<StepError> failure_;
  Stats failure_stats_;
  Path rejected_path_;
  Trace failure_trace_;
  bool is_failure_fatal_ = false;
};

/// Returns a step's limits in the form that plugins get.
MotionLimits limits_of(const JointRates& rates, const SpeedLimits& speeds, const World& world);

}  // namespace vernier::host
