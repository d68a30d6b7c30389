// Jobs on maps of cells, and jobs as the program reads and runs them.
#include <vernier/job.hpp>
#include <vernier/plugin.hpp>

#include "grid/vehicles.hpp"
#include "host/project.hpp"
#include "support/controller.hpp"

namespace vernier::test {
namespace {

const std::string retimed = "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'\n";
const Drawing yard(24, std::string(30, '.'));

double speed_at(const Path& path, std::size_t state) {
  return std::hypot(path.velocities[state * path.dimension],
                    path.velocities[state * path.dimension + 1]);
}

TEST_CASE("on a map, steps are via points, and a disc cuts a corner within its blend") {
  const Project project("[planner]\nplugin = 'grid_search'\n" + retimed, yard);
  host::Query job{.start = State{2, 2}, .steps = {{.goal = State{12, 2}}, {.goal = State{12, 12}}}};
  const host::Result stopping = project.pipeline().plan(job);
  REQUIRE(stopping.solved());
  CHECK(stopping.length == Approx(20));
  CHECK(std::ranges::equal(stopping.path[stopping.steps[0].end], State{12, 2}));

  job.steps[0].blend = 1;
  const host::Result blended = project.pipeline().plan(job);
  REQUIRE(blended.solved());
  CHECK(speed_at(blended.path, blended.steps[0].end) > 0.3);
  CHECK(blended.path.times.back() < stopping.path.times.back() - 0.5);
  const Controller played(blended.path);
  CHECK(played.fault({State{1, 1}, State{1, 1}, State{no_limit, no_limit}}, true) == no_fault);
  const Path states = played.states(10);
  for (std::size_t i = 0; i < states.size(); ++i) {
    const auto [x, y] = to_point(states[i]);
    REQUIRE((std::abs(y - 2) < 1e-9 || std::abs(x - 12) < 1e-9 || std::hypot(x - 12, y - 2) <= 1));
  }
}

TEST_CASE("a blend is nowhere faster than its slower step") {
  const host::Result result =
      Project("[planner]\nplugin = 'grid_search'\n" + retimed, yard)
          .pipeline()
          .plan({.start = State{2, 2},
                 .steps = {
                     {.goal = State{5, 2}, .blend = 1},
                     {.goal = State{8, 2}, .blend = 1, .set = {{"stage.1.velocity_scale", 0.2}}},
                     {.goal = State{12, 2}}}});
  REQUIRE(result.solved());
  CHECK(speed_at(result.path, result.steps[0].end) > 0.1);
  for (std::size_t i = 0; i < result.path.size(); ++i) {
    if (result.path[i][0] >= 5 && result.path[i][0] <= 8)
      REQUIRE(speed_at(result.path, i) < 0.2001);
  }
}

/// It plans every leg in the scene as it was before the job.
struct Forgetful : JobPlanner {
  static void describe(Description& about) { about.name = "forgetful"; }
  explicit Forgetful(const Setup& /*setup*/) {}
  std::optional<std::vector<std::size_t>> plan_job(Job& job, StateView start,
                                                   Context context) override {
    return std::vector{job.plan({{0, 0, start}}, context).number};
  }
};

TEST_CASE("a leg that was planned in the wrong scene is not taken on trust") {
  host::Pipeline pipeline(host::Config::parse("planner = 'grid_search'\njob = 'forgetful'")
                              .with_map(*draw_grid({".....", ".....", "....."}))
                              .with_plugins(library_of<Forgetful>()));
  const host::Result result = pipeline.plan(
      {.start = State{0, 0}, .steps = {{.goal = State{4, 0}, .changes = {{{2, 0}, {2, 1}}}}}});
  REQUIRE(result.solved());
  CHECK(result.length > 5);
}

TEST_CASE("of several via points, the one that is best for the whole job is chosen") {
  const host::Result result =
      Project("[planner]\nplugin = 'grid_search'\n", yard)
          .pipeline()
          .plan({.start = State{5, 5},
                 .steps = {{.goals = {State{3, 5}, State{15, 5}}}, {.goal = State{25, 5}}}});
  CHECK(result.steps.at(0).goal_index == 1);
  CHECK(result.cost == Approx(20));
}

TEST_CASE("a vehicle's free heading is chosen so that it can go on, and it need not stop") {
  const TestVehicle car{"car", {{-0.4, -0.4}, {1.2, -0.4}, {1.2, 0.4}, {-0.4, 0.4}}, 3};
  const Project project(car.toml() + "[planner]\nplugin = 'hybrid_astar'\n" + retimed, yard);
  // Driving straight to the via point would leave the car facing the edge, with no way to reverse.
  const host::Query via{.start = State{5, 12, 0}, .goal = State{27.5, 12}};
  const host::Query back{.goal = State{5, 18, std::numbers::pi}};
  host::Pipeline singly = project.pipeline();
  REQUIRE(singly.plan(via).solved());
  REQUIRE_FALSE(singly.plan(back).solved());

  for (const double blend : {0.0, 0.5}) {
    const host::Result result = project.pipeline().plan(
        {.start = via.start, .steps = {{.goal = via.goal, .blend = blend}, back}});
    INFO(result.message);
    REQUIRE(result.solved());
    CHECK(fault_in(car, draw_grid(yard)->view(), result.path) == no_fault);
    const StateView at = result.path[result.steps[0].end];
    CHECK(std::hypot(at[0] - 27.5, at[1] - 12) <= blend);
    CHECK((speed_at(result.path, result.steps[0].end) > 0.3) == (blend > 0));
    CHECK(result.directions.size() == result.path.size());
  }
}

TEST_CASE("jobs are read from JSON Lines, and work the same in a worker") {
  const std::string wall = R"("changes": [{"box": [0, 2, 29, 2], "cost": "blocked"}])";
  const std::string input =
      R"({"start": [0, 0], "steps": [{"goal": [9, 0], "id": "a"}, {"goal": [9, 9], )" + wall +
      "}]}\n" + R"({"start": [0, 0], "steps": [{"goal": [9, 9], "id": "a"}, {"goal": [0, 9], )" +
      wall + "}]}\n" + R"({"goal": [0, 0], "set": {"seed": 3, "planner": {"time_limit": 5}}})" +
      "\n";
  const Project project("[planner]\nplugin = 'grid_search'\n", yard);
  for (const std::string option : {"", " --isolate"}) {
    const Outcome run = project.run("vernier plan plan.toml --queries - --json" + option, input);
    REQUIRE(statuses(run.out) == "no_path solved no_path");
    const std::vector<host::ConfigNode> results = json_lines(run.out);
    CHECK(results[0].entry("failed_step").number == 1);
    const std::vector<host::ConfigNode> steps = results[1].entry("steps").items;
    CHECK(steps.at(0).entry("id").text == "a");
    CHECK(steps.at(1).entry("end").number + 1 ==
          static_cast<double>(results[1].entry("path").items.size()));
  }
}

TEST_CASE("a job's pictures and GeoJSON show its via points, and the step that failed") {
  const Project project("[planner]\nplugin = 'grid_search'\n", {"....#.", "....#.", "....#."});
  project.write("jobs.jsonl",
                R"({"start": [0, 0], "steps": [{"goal": [3, 0], "id": "a"}, {"goal": [3, 2]}]})"
                "\n"
                R"({"start": [0, 0], "steps": [{"goal": [1, 1]}, {"goal": [5, 1]}]})");
  project.run("vernier plan plan.toml --queries jobs.jsonl -o r.geojson -o r.svg");
  const auto features = host::parse_json(project.read("r.geojson"), "", {}).entry("features").items;
  REQUIRE(features.size() == 6);
  CHECK(features[1].entry("geometry").entry("coordinates").items.at(0).number == 3);
  CHECK(features[1].entry("properties").entry("id").text == "a");
  CHECK(features[3].entry("properties").entry("failed_step").number == 1);
  CHECK_THAT(project.read("r.svg"), Mentions("via point") && Mentions("goal of the failed step"));
}

TEST_CASE("the flag --start moves a job's start, and --goal replaces its steps") {
  const Project project(
      "[planner]\nplugin = 'grid_search'\n[query]\nstart = [0, 0]\nsteps = [{goal = [3, 0]}, {goal "
      "= [3, 4]}]\n",
      yard);
  const auto length = [&](const std::string& options) {
    return json_lines(project.run("vernier plan plan.toml --json " + options).out)
        .at(0)
        .entry("length")
        .number;
  };
  CHECK(length("--start 1,0") == 6);
  CHECK(length("--goal 2,0") == 2);
}

TEST_CASE("a faulty job is refused with its cause") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"steps = []", "one or more"},
      {"steps = [{}]", "a step needs"},
      {"goal = [1, 1]\nsteps = [{ goal = [2, 2] }]", "goals and motions in them"},
      {"steps = [{ start = [1, 1], goal = [2, 2] }]", "begins where"},
      {"steps = [{ goal = [2, 2], blnd = 1 }]", "'blend'"},
      {"steps = [{ goal = [2, 2], blend = -1 }]", "not negative"},
      {"goal = [2, 2]\nblend = 1", "'steps'"},
      {"steps = [{ goal = [2, 2] }, { goal = [2, 2, 2] }]", "step 1: the goal has 3 values"},
      {"steps = [{ goal = [2, 2], set = { sead = 1 } }]", "'seed'"},
      {"steps = [{ goal = [2, 2] }, { goal = [1, 1] }]\n[limits]\nsteps = 1", "limits.steps"},
  }));
  const Project project("[planner]\nplugin = 'grid_search'\n[query]\nstart = [0, 0]\n" + keys +
                        "\n");
  const Outcome run = project.run("vernier plan plan.toml");
  CHECK(run.exit_code == 2);
  CHECK_THAT(run.err, Mentions("plan.toml:") && Mentions(cause));
}

TEST_CASE("each run of a benchmark finds the map as it was before the job") {
  const Project project(R"([planner]
plugin = 'grid_search'
[[query]]
start = [0, 0]
steps = [{ goal = [0, 9] }, { goal = [9, 9], changes = [{ box = [0, 2, 29, 2], cost = "blocked" }] }]
[[query]]
start = [0, 0]
steps = [{ goal = [5, 9] }]
[bench]
seeds = 2
)",
                        yard);
  const Outcome run = project.run("vernier bench plan.toml");
  INFO(run.out << run.err);
  CHECK(run.exit_code == 0);
}

}  // namespace
}  // namespace vernier::test
