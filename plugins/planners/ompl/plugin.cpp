// OMPL's geometric planners, run as their users run them: motions are sampled. The path is then
// proved, and each motion that fails is planned again between its ends, with every motion proved.
#include <ompl/base/OptimizationObjective.h>
#include <ompl/base/ScopedState.h>
#include <ompl/geometric/PathGeometric.h>

#include <mutex>
#include <vernier/plugin.hpp>

#include "planners/ompl/algorithms.hpp"
#include "planners/ompl/bridge.hpp"

namespace vernier::ompl_planner {
namespace {

ob::SpaceInformationPtr quiet_space(Bridge&& bridge) {
  // OMPL would log to standard output, where the results go.
  ompl::msg::noOutputHandler();
  return bridge.make_space({}, 0.5, Bridge::Motions::sampled);
}

class OmplPlanner final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "ompl";
    about.summary = "OMPL's sampling planners, with their paths proved free";
    about.choice("algorithm", algorithm_names(),
                 "RRTstar and BITstar improve their path for nine tenths of the time limit");
    about
        .real("resolution", 0.005,
              "The spacing of the samples on a motion, as a share of the space's diagonal")
        .between(1e-6, 0.5);
    about.text("*", "The algorithm's own parameters, by OMPL's names, such as `range`");
  }

  explicit OmplPlanner(const Setup& setup)
      : space_(setup.space()),
        checker_(setup.checker()),
        resolution_(setup["resolution"].real()),
        algorithm_(setup.parameters(), {"resolution", "time_limit"},
                   quiet_space({space_, *checker_, setup.context()})) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    Path path;
    path.add(query.start);
    if (std::ranges::equal(query.start, query.goal)) return path;

    Bridge bridge(space_, *checker_, context);
    const auto sampled = solve(query.start, query.goal, Bridge::Motions::sampled, bridge, context);
    if (!sampled) return std::nullopt;
    for (std::size_t i = 1; i < sampled->size(); ++i) {
      const State from(path.back().begin(), path.back().end());
      const State to = space_.unwrap((*sampled)[i], from);
      if (bridge.prove(from, to)) {
        path.add(to);
        continue;
      }
      context.count("repairs", 1);
      const auto detour = solve(from, to, Bridge::Motions::proved, bridge, context);
      if (!detour) return std::nullopt;
      for (std::size_t k = 1; k < detour->size(); ++k) {
        path.add(space_.unwrap((*detour)[k], path.back()));
      }
    }
    return path;
  }

 private:
  std::optional<Path> solve(StateView start, StateView goal, Bridge::Motions motions,
                            Bridge& bridge, Context context) const {
    const ob::PlannerPtr planner = prepare(start, goal, motions, bridge, context.seed());
    const ob::ProblemDefinitionPtr problem = planner->getProblemDefinition();
    const bool anytime = planner->getSpecs().optimizingPaths;
    // The rest is kept for the proof. With no deadline, the first path has to do.
    const double reserve = context.time_left() / 10;
    if (motions == Bridge::Motions::proved || std::isinf(reserve)) {
      const auto objective = problem->getOptimizationObjective();
      if (objective) objective->setCostThreshold(objective->infiniteCost());
    }
    const ob::PlannerStatus status = planner->solve(ob::PlannerTerminationCondition(
        [&] { return bridge.stopped() || (anytime && context.time_left() < reserve); }));
    bridge.rethrow();
    if (status != ob::PlannerStatus::EXACT_SOLUTION) {
      context.throw_if_stopped();
      if (context.time_left() < reserve) throw Error(Status::timeout, "");
      context.explain("OMPL gave up: " + status.asString());
      return std::nullopt;
    }
    Path path;
    const ob::PathPtr solution = problem->getSolutionPath();
    for (const ob::State* state : solution->as<ompl::geometric::PathGeometric>()->getStates()) {
      path.add(values_of(state, start.size()));
    }
    return path;
  }

  ob::PlannerPtr prepare(StateView start, StateView goal, Bridge::Motions motions, Bridge& bridge,
                         std::uint64_t seed) const {
    // Each of OMPL's generators takes its seed from one that the whole process shares.
    static std::mutex seeding;
    const std::scoped_lock lock(seeding);
    ompl::RNG::setSeed(seed % 0xfffffffb + 1);

    const ob::SpaceInformationPtr space = bridge.make_space({start, goal}, resolution_, motions);
    const auto state_of = [&](StateView values) {
      ob::ScopedState<> state(space);
      std::ranges::copy(values, values_of(state.get(), values.size()).begin());
      return state;
    };
    const auto problem = std::make_shared<ob::ProblemDefinition>(space);
    problem->setStartAndGoalStates(state_of(start), state_of(goal));
    ob::PlannerPtr planner = algorithm_.make(space);
    planner->setProblemDefinition(problem);
    planner->setup();
    return planner;
  }

  Space space_;
  std::shared_ptr<const Checker> checker_;
  double resolution_;
  Algorithm algorithm_;
};

}  // namespace
}  // namespace vernier::ompl_planner

VERNIER_PLUGIN(vernier::ompl_planner::OmplPlanner)
