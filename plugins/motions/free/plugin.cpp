// The motion of a query that names none. The host plans from one state to another by itself, and
// calls this for every other kind of goal.
#include <fmt/format.h>

#include <vernier/plugin.hpp>
#include <vernier/subcontext.hpp>

#include "lib/kinematics/robot_arm.hpp"
#include "lib/search/grid_route/reach.hpp"
#include "lib/steering/curve.hpp"
#include "lib/steering/rolling.hpp"
#include "motions/free/detours.hpp"
#include "motions/free/goal_region.hpp"
#include "motions/free/goal_states.hpp"

namespace vernier::free_motion {

namespace {

bool is_one_short_run(const Path& path, double longest) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    const steering::Segment arc = steering::segment_of(path[i - 1], path[i]);
    longest -= std::abs(arc.length);
    if (longest < 0 || arc.direction() * Chassis::direction(path[0], path[1]) < 0) return false;
  }
  return true;
}

}  // namespace

class Free final : public MotionGenerator, public GoalSampler {
 public:
  static void describe(Description& about) {
    about.name = "free";
    about.summary = "Finds the states that meet the goals, and has the planner go to one of them";
    about.follows_scene = true;
  }

  explicit Free(const Setup& setup)
      : arm_(setup),
        robot_(setup.robot()),
        checker_(setup.checker()),
        reach_(setup.find_grid()),
        motions_(setup) {}

  std::optional<MotionResult> generate(const MotionRequest& request, Context context) override {
    if (request.tolerance + request.yaw_tolerance > 0 && robot_.find<Vehicle>())
      return plan_into_region(request, context);
    return request.tolerance > 0 ? plan_within_tolerance(request, context) : plan(request, context);
  }

  Path sample(const MotionRequest& request, std::size_t most, Context context) override {
    const auto solver = request.host.find<IkSolver>();
    kinematics::PoseSampler sampler(*arm_, *solver, request.goals.front().poses, request.start,
                                    context.seed());
    Path states;
    for (const State& state : sampler.draw_distinct(most, context)) states.add(state);
    return states;
  }

 private:
  std::optional<MotionResult> plan(const MotionRequest& request, Context context) const {
    GoalStates goals(request, *arm_, *checker_, robot_, context);
    // A tolerance alone does not make a set of one goal.
    const bool is_single =
        request.tolerance > 0 && request.goals.size() == 1 && !robot_.find<Vehicle>();
    std::optional<Path> path =
        is_single
            ? request.host.find<Planner>()->plan({request.start, request.goals[0].state}, context)
            : request.host.find<GoalSetPlanner>()->plan_to_any(request.start, goals, context);
    if (!path) return std::nullopt;
    if (goals.has_poses() && request.kept.empty())
      reconsider_detour(*path, request, goals, motions_, context);
    const std::size_t reached = goals.reached_by(*path);
    return MotionResult{std::move(*path), reached};
  }

  std::optional<MotionResult> plan_into_region(const MotionRequest& request,
                                               Context context) const {
    std::optional<MotionResult> made;
    for (std::size_t i = 0; i < request.goals.size() && !made; ++i) {
      if (GoalRegion(request, request.goals[i]).offset_of(request.start) <= 1)
        made = {{3, request.start}, i};
    }
    if (!made) {
      made = plan(request, context);
    } else if (steering::Rolling::at(request.start, context).gear() != 0) {
      // A vehicle that is still moving rolls on towards the middle, if that is a short way.
      const Subcontext brief(context, 0.01);
      try {
        std::optional<MotionResult> onward = plan(request, brief.context());
        if (onward && is_one_short_run(onward->path, 2 * request.tolerance))
          made = std::move(onward);
      } catch (const Error& error) {
        if (error.status() != Status::timeout && error.status() != Status::invalid_goal) throw;
      }
    }
    if (!made) return std::nullopt;
    const State& goal = request.goals[made->goal_index].state;
    context.count("goal_offset",
                  std::hypot(goal[0] - made->path.back()[0], goal[1] - made->path.back()[1]));
    return made;
  }

  std::optional<MotionResult> plan_within_tolerance(const MotionRequest& request, Context context) {
    // Finding what can be reached takes a look at the whole map, so a free goal is first tried as
    // it is.
    const bool is_tried =
        request.goals.size() == 1 && checker_->is_free(request.goals[0].state, context);
    if (auto exact = is_tried ? plan(request, context) : std::nullopt) return exact;

    MotionRequest moved = request;
    for (MotionGoal& goal : moved.goals) {
      const Point wanted = to_point(goal.state);
      const auto nearest = reach_.nearest(to_point(request.start), wanted, request.tolerance);
      if (is_tried && nearest.value_or(wanted) == wanted) return std::nullopt;
      if (nearest == wanted) return plan(request, context);
      if (nearest) goal.state = {nearest->x, nearest->y};
    }
    context.explain("");
    try {
      std::optional<MotionResult> made = plan(moved, context);
      if (made) {
        context.count("goal_offset", arm_->space().distance(request.goals[made->goal_index].state,
                                                            made->path.back()));
      }
      return made;
    } catch (const Error& error) {
      if (error.status() != Status::invalid_goal) throw;
      throw Error(error.status(),
                  fmt::format("{}; nothing within the tolerance of {} can be reached", error.what(),
                              request.tolerance));
    }
  }

  kinematics::RobotArm arm_;
  Object robot_;
  std::shared_ptr<const Checker> checker_;
  grid_route::Reach reach_;
  paths::Motions motions_;
};

}  // namespace vernier::free_motion

VERNIER_PLUGIN(vernier::free_motion::Free)
