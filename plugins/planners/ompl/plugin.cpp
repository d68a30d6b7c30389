// This plugin runs OMPL's geometric planners as usual, with sampled motions, and then proves the
// path. A motion that fails is planned again between its ends, with every motion proved.
#include <ompl/base/OptimizationObjective.h>
#include <ompl/geometric/PathGeometric.h>

#include <mutex>
#include <vernier/plugin.hpp>

#include "lib/steering/vehicle_steering.hpp"
#include "planners/ompl/algorithms.hpp"
#include "planners/ompl/goals.hpp"

namespace vernier::ompl_planner {
namespace {

ob::SpaceInformationPtr quiet_space(Bridge&& bridge) {
  // OMPL would log to standard output, where the results go.
  ompl::msg::noOutputHandler();
  return bridge.make_space({}, 0.5, Bridge::Motions::sampled);
}

/// Returns null unless the robot steers.
std::shared_ptr<const Steering> steering_of(const Setup& setup) {
  std::shared_ptr<const Steering> found = find_steering(setup.robot());
  if (!found) return nullptr;
  // A Vehicle need not offer curves of its own.
  if (!setup.robot().find<Steering>())
    found = std::make_shared<steering::VehicleSteering>(setup.robot().find<Vehicle>()->chassis());
  const std::string algorithm = setup["algorithm"].text();
  const bool is_metric = (found->flags() & VERNIER_STEERING_METRIC) != 0;
  if (!is_metric && algorithm != "RRT" && algorithm != "RRTConnect" && algorithm != "RRTstar") {
    setup["algorithm"].refuse(algorithm +
                              " needs shortest motions that work both ways, which this robot's "
                              "steering does not give; use RRT, RRTConnect or RRTstar");
  }
  return found;
}

class OmplPlanner final : public Planner, public GoalSetPlanner {
 public:
  static void describe(Description& about) {
    about.name = "ompl";
    about.summary = "OMPL's sampling planners, with their paths proved free";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.steers = true;
    about.choice("algorithm", algorithm_names(),
                 "RRTstar and BITstar report better paths for nine tenths of the time limit");
    about
        .real("resolution", 0.005,
              "The spacing of the samples on a motion, as a share of the space's diagonal")
        .between(1e-6, 0.5);
    about.text("*", "The algorithm's own parameters, by OMPL's names, such as `range`");
  }

  explicit OmplPlanner(const Setup& setup)
      : space_(setup.space()),
        checker_(setup.checker()),
        constraint_(setup.constraint()),
        steering_(steering_of(setup)),
        resolution_(setup["resolution"].real()),
        algorithm_(setup.parameters(), {"resolution", "time_limit"},
                   quiet_space({space_, *checker_, nullptr, steering_.get(), setup.context()})) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    return plan_and_prove(path_of(query.start, query.goal), nullptr, context);
  }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    Path ends = goals.draw(0, context);
    ends.values.insert(ends.values.begin(), start.begin(), start.end());
    return plan_and_prove(ends, &goals, context);
  }

 private:
  static Path path_of(StateView from, StateView to) {
    Path path;
    path.add(from);
    path.add(to);
    return path;
  }

  /// `ends` holds the start and then the goals so far. `more` may be null.
  std::optional<Path> plan_and_prove(const Path& ends, GoalSet* more, Context context) const {
    if (space_.distance(ends[0], ends[1]) == 0)
      return Path{ends.dimension, {ends[0].begin(), ends[0].end()}};
    Bridge bridge(space_, *checker_, constraint_.get(), steering_.get(), context);
    const ob::PlannerPtr planner =
        prepare(ends, more != nullptr, Bridge::Motions::sampled, bridge, context.seed());
    const ob::ProblemDefinitionPtr problem = planner->getProblemDefinition();
    // An optimising planner keeps a tenth of the time for the proof. With no deadline, it stops at
    // its first path.
    const double limit = context.time_left();
    const bool is_anytime = planner->getSpecs().optimizingPaths && !std::isinf(limit);
    const double reserve = is_anytime ? limit / 10 : -HUGE_VAL;
    if (std::isinf(limit)) stop_at_first_path(*problem);

    // The callback does not get the path's ends, so the search pauses to hand over the whole path.
    bool has_improved = false;
    problem->setIntermediateSolutionCallback([&](const auto&...) { has_improved = is_anytime; });
    double pause_below = HUGE_VAL;
    for (;;) {
      bool has_paused = false;
      const auto sampled = search(*planner, bridge, [&] {
        if (more != nullptr) problem->getGoal()->as<GrowingGoal>()->grow(*more, context);
        if (!is_anytime) return false;
        if (context.time_left() < reserve) return true;
        return has_paused = has_improved && context.time_left() < pause_below;
      });
      if (!sampled) {
        context.throw_if_stopped();
        if (context.time_left() < reserve) throw Error(Status::timeout, "");
        context.explain("OMPL gave up");
        return std::nullopt;
      }
      if (!has_paused) return prove(*sampled, -HUGE_VAL, bridge, context);
      // Reports take about a tenth of the search's time, however hard their repairs are.
      const double before = context.time_left();
      const double patience = std::max((limit - before) / 4, limit / 100);
      if (const auto path = prove(*sampled, before - patience, bridge, context))
        context.report(*path);
      pause_below = before - 10 * (before - context.time_left());
      has_improved = false;
      problem->clearSolutionPaths();
    }
  }

  /// Returns the path with each motion proved or repaired. It gives up once less time is left than
  /// `least_time_left`.
  std::optional<Path> prove(const Path& sampled, double least_time_left, Bridge& bridge,
                            Context context) const {
    Path path;
    path.add(sampled.front());
    for (std::size_t i = 1; i < sampled.size(); ++i) {
      if (const auto motion = bridge.motion(path.back(), sampled[i]);
          motion && bridge.prove(*motion)) {
        paths::append(path, *motion);
        continue;
      }
      context.count("repairs", 1);
      const Path gap = path_of(path.back(), space_.unwrap(sampled[i], path.back()));
      const ob::PlannerPtr planner =
          prepare(gap, false, Bridge::Motions::proved, bridge, context.seed());
      stop_at_first_path(*planner->getProblemDefinition());
      const auto detour =
          search(*planner, bridge, [&] { return context.time_left() < least_time_left; });
      if (!detour) return std::nullopt;
      for (std::size_t k = 1; k < detour->size(); ++k) {
        const auto motion = bridge.motion(path.back(), (*detour)[k]);
        // Of two curves that are equally short, the planner may have proved the other.
        if (!motion || (steering_ && !bridge.prove(*motion))) return std::nullopt;
        paths::append(path, *motion);
      }
    }
    return path;
  }

  static void stop_at_first_path(ob::ProblemDefinition& problem) {
    if (const auto& objective = problem.getOptimizationObjective())
      objective->setCostThreshold(objective->infiniteCost());
  }

  /// Runs or resumes a planner, and returns its best path.
  std::optional<Path> search(ob::Planner& planner, Bridge& bridge,
                             const std::function<bool()>& should_stop) const {
    const ob::PlannerStatus status = planner.solve(ob::PlannerTerminationCondition(
        [&] { return bridge.guard(true, should_stop) || bridge.stopped(); }));
    bridge.rethrow();
    if (status != ob::PlannerStatus::EXACT_SOLUTION) return std::nullopt;
    Path path;
    const ob::PathPtr solution = planner.getProblemDefinition()->getSolutionPath();
    for (const ob::State* state : solution->as<ompl::geometric::PathGeometric>()->getStates())
      path.add(values_of(state, space_.dimension()));
    return path;
  }

  ob::PlannerPtr prepare(const Path& ends, bool has_goal_set, Bridge::Motions motions,
                         Bridge& bridge, std::uint64_t seed) const {
    // Each of OMPL's generators takes its seed from one that the whole process shares.
    static std::mutex seeding;
    const std::scoped_lock lock(seeding);
    ompl::RNG::setSeed(seed % 0xfffffffb + 1);

    const ob::SpaceInformationPtr space = bridge.make_space(ends, resolution_, motions);
    const auto problem = std::make_shared<ob::ProblemDefinition>(space);
    problem->setStartAndGoalStates(state_of(ends[0], space), state_of(ends[1], space));
    if (has_goal_set) {
      const Path goals{ends.dimension, {ends[1].data(), ends.values.data() + ends.values.size()}};
      problem->setGoal(std::make_shared<GrowingGoal>(space, goals));
    }
    ob::PlannerPtr planner = algorithm_.make(space);
    planner->setProblemDefinition(problem);
    planner->setup();
    return planner;
  }

  Space space_;
  std::shared_ptr<const Checker> checker_;
  std::shared_ptr<const PathConstraint> constraint_;
  std::shared_ptr<const Steering> steering_;
  double resolution_;
  Algorithm algorithm_;
};

}  // namespace
}  // namespace vernier::ompl_planner

VERNIER_PLUGIN(vernier::ompl_planner::OmplPlanner)
