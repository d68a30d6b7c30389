#include "arm/cell.hpp"

namespace vernier::test {
namespace {

/// Plans each problem, for one robot, and rechecks the path before and after `shortcut`.
void solve_and_recheck(const std::vector<ArmProblem>& problems,
                       const std::string& mode = "default") {
  std::optional<Oracle> oracle;
  const Probe probe;
  for (const ArmProblem& problem : problems) {
    INFO(problem.name);
    Plugins plugins(problem.config);
    if (!oracle) oracle.emplace(plugins.robot().find<Geometry>()->assembly());
    oracle->set_scene(plugins.map().find<Geometry>()->assembly());
    const Space space = plugins.robot().find<Robot>()->space();
    const State start = state_of(problem.query.start, space);
    const State goal = state_of(problem.query.goal, space);
    const auto planner = plugins.create("planner", "plugin = 'lazy_grid'\nmode = '" + mode + "'");
    const auto path = planner.find<Planner>()->plan({start, goal}, Probe(30).context());
    REQUIRE(path);
    CHECK_FALSE(oracle->collides(*path));
    const auto stage = plugins.create("stage", "plugin = 'shortcut'").find<Stage>();
    CHECK_FALSE(oracle->collides(stage->improve(*path, probe.context())));
  }
}

TEST_CASE("the press-brake example plans its eight moves") {
  const Outcome outcome = shell("vernier plan '" + source_file("configs/press_brake.toml") + "'");
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, Mentions("8 of 8 solved"));
  CHECK(outcome.err.empty());
}

TEST_CASE("the tending moves pass a separate FCL test", "[slow]") {
  solve_and_recheck(press_brake_problems(false), GENERATE("default", "paper"));
}

TEST_CASE("the real IRB 4400 tends the press brake", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  solve_and_recheck(press_brake_problems(true));
}

TEST_CASE("the Panda reaches into mesh furniture", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  solve_and_recheck(mesh_scene_problems());
}

TEST_CASE("MotionBenchMaker problems are solved and pass a separate FCL test", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  solve_and_recheck(mbm_problems("panda", 50, 50));
  const std::vector<ArmProblem> ur5 = mbm_problems("ur5", 50, 50);
  solve_and_recheck({ur5[2], ur5[4]});
}

TEST_CASE("the prefilter gives plain FCL's answers on the real robots", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const ArmProblem& problem : {mbm_problems("panda", 1, 1)[2], mbm_problems("ur5", 1, 1)[2],
                                    press_brake_problems(true)[0]}) {
    INFO(problem.name);
    const Plugins tuned(problem.config);
    const Plugins plain(problem.config.with("checker.prefilter=false"));
    const Path states = probing_states(tuned, 5000, 1);
    CHECK((free_states(*tuned.checker().find<Checker>(), states.states()) ==
           free_states(*plain.checker().find<Checker>(), states.states())));
  }
}

TEST_CASE("the real robots plan without an SRDF", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const auto& [urdf, state] :
       std::map<std::string, State>{{"panda/panda.urdf", {0, -0.785, 0, -2.356, 0, 1.571, 0.785}},
                                    {"ur5/ur5.urdf", {0, -1.57, 0, -1.57, 0, 0}},
                                    {"abb_irb4400_support/urdf/irb4400l_30_243.urdf", State(6)}}) {
    const std::string toml =
        "planner.plugin = 'lazy_grid'\nrobot.urdf = '" + data_file("robots/" + urdf) + "'";
    host::Pipeline pipeline(host::Config::parse(toml), [](const std::string&) {});
    CHECK(pipeline.plan({state, interpolate(state, State(state.size(), 0.7), 0.5)}).solved());
  }
}

}  // namespace
}  // namespace vernier::test
