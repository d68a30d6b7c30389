// Jobs, whose steps are planned together and are all or nothing.
#include "arm/job_cell.hpp"
#include "io/words.hpp"

namespace vernier::test {
namespace {

/// The first of the steps gives the job its start.
host::Query job_of(std::vector<host::Query> steps) {
  host::Endpoint start = std::exchange(steps.front().start, {});
  return {.start = std::move(start), .steps = std::move(steps)};
}

TEST_CASE("steps give one trajectory, which passes each goal at rest") {
  const ToolCell cell(pillar + "[[stage]]\nplugin = 'retime'\n");
  const std::vector<host::Query> steps{{pointing_down(-1), pointing_down(1)},
                                       {.goal = pointing_down(2)}};
  const host::Result first = solved(cell.solve(steps[0]));
  const host::Result second = solved(cell.solve({pointing_down(1), pointing_down(2)}));
  const host::Result both = solved(cell.solve(job_of(steps)));
  CHECK(both.path.size() == first.path.size() + second.path.size() - 1);
  CHECK(both.path.times.back() == Approx(first.path.times.back() + second.path.times.back()));
  CHECK(both.length == Approx(first.length + second.length));
  CHECK(std::ranges::equal(both.path[first.path.size() - 1], pointing_down(1)));
  CHECK(both.path.velocities.size() == both.path.values.size());
}

TEST_CASE("when a step fails, the scene is as it was before the first") {
  host::Pipeline pipeline = ToolCell(pillar).pipeline();
  const auto status_at = [&](double bearing) {
    return pipeline.plan({pointing_down(2), pointing_down(bearing)}).status;
  };
  const auto wall_at = [](const char* name, double y) {
    return host::SceneChange::add(
        fmt::format("name = '{}'\nbox = [0.3, 0.3, 0.9]\nposition = [0, {}, 0.45]", name, y));
  };
  const std::vector<host::Query> steps{
      {.start = pointing_down(2),
       .goal = pointing_down(0),
       .scene_changes = {host::SceneChange::remove("pillar")}},
      {.goal = pointing_down(-1.57), .scene_changes = {wall_at("wall", -0.66)}}};
  for (int round = 0; round < 2; ++round) {
    const host::Result failed = pipeline.plan(job_of(steps));
    CHECK(failed.status == Status::invalid_goal);
    CHECK_THAT(failed.message, Mentions("step 1") && Mentions("'wall'"));
    CHECK(failed.path.empty());
    CHECK(status_at(0) == Status::invalid_goal);
    CHECK(status_at(-1.57) == Status::ok);
  }
  solved(pipeline.plan(job_of({steps[0], {.goal = pointing_down(1)}})));
  CHECK(status_at(0) == Status::ok);
}

TEST_CASE("when a step fails, a map's cells have their costs again") {
  host::Pipeline pipeline(host::Config::parse("planner = 'grid_search'")
                              .with_map(*draw_grid({"..3..", "..#..", "....."})));
  const auto costs = [&] {
    const float* const cells = pipeline.grid()->costs();
    return std::vector(cells, cells + 15);
  };
  const std::vector<float> before = costs();
  const std::vector<host::Query> steps{
      {State{0, 0}, State{4, 0}, {{{2, 0}, {2, 1}, 1}}},
      {.goal = State{0, 2}, .changes = {{{1, 0}, {2, 2}, blocked}}}};
  CHECK(pipeline.plan(job_of(steps)).status == Status::no_path);
  CHECK(costs() == before);
  CHECK(pipeline.plan({State{4, 2}, State{0, 2}}).cost == 4);
}

const std::string bench =
    "[[map.object]]\nname = 'bench'\nbox = [0.3, 0.6, 0.05]\nposition = [0.3, 0, 0.15]\n";

/// The arm's elbow may bend either way. It starts with the elbow down.
ToolCell loose_arm(const std::string& toml) {
  std::string robot = six_joint_robot();
  for (const std::string limit : {"2", "2.5"})
    robot = host::replace_all(robot, "'-" + limit + "' upper='" + limit + "'", "'-3' upper='3'");
  return ToolCell(toml, robot);
}

TEST_CASE("a move ends in a posture from which the next line can be followed") {
  const ToolCell cell = loose_arm(bench + timed());
  const host::Query job{.start = State{1.2, 1.2, -1, 0, 2.5, 0},
                        .steps = {step_down_to({0.8, 0, 0.7}), step_down_to({0.8, 0, 0.2}, true)}};
  host::Pipeline singly = cell.pipeline();
  solved(singly.plan({.start = job.start, .goals = job.steps[0].goals}));
  REQUIRE(singly.plan(job.steps[1]).status == Status::no_path);

  const host::Result result = judged(cell, job);
  CHECK(result.path[result.steps[0].end][2] > 0);
  CHECK(result.steps[1].end == result.path.size() - 1);
}

/// The cube is taken at one of two heights, and must then pass between a sill and a lintel.
host::Query through_hatch() {
  return {.start = State{0, 0, 0.5},
          .steps = {{.goals = {State{0, 0, grasp_height + 0.02}, State{0, 0, grasp_height - 0.02}},
                     .linear = true},
                    {.goal = State{0, 0, 0.5},
                     .linear = true,
                     .scene_changes = {grasp_cube()},
                     .hold = {{"grip", 0.03}}},
                    {.goal = State{0.5, 0, 0.5}},
                    {.goal = State{1, 0, 0.5}, .linear = true}}};
}

TEST_CASE("the grasp that is chosen decides how the object is carried") {
  const auto sill = [](double top) {
    return fmt::format(
        "[[map.object]]\nname = 'sill'\nbox = [0.1, 1, 0.1]\nposition = [0.75, 0, {}]\n",
        top - 0.05);
  };
  // The higher grasp is nearer, but then the cube hangs 4 cm lower.
  CHECK(
      judged(Gantry(table_and_cube + sill(0.29) + timed()), through_hatch()).steps[0].goal_index ==
      0);
  CHECK(
      judged(Gantry(table_and_cube + sill(0.32) + timed()), through_hatch()).steps[0].goal_index ==
      1);

  host::Pipeline pipeline = Gantry(table_and_cube + sill(0.345) + timed()).pipeline();
  const host::Result failed = pipeline.plan(through_hatch());
  CHECK(failed.status == Status::no_path);
  CHECK(failed.failed_step == 3);
  CHECK_THAT(failed.message, Mentions("step 3: ") && Mentions("'cube'") && Mentions("'sill'"));
  // The cube is on the table again, and the fingers are open.
  CHECK(objection(pipeline, {0, 0, grasp_height}).empty());
  CHECK_THAT(objection(pipeline, {0, 0.05, grasp_height}), Mentions("'cube'"));
}

TEST_CASE("a failure names the first step that no choice gets past") {
  const ToolCell cell(pillar);
  host::Query job{.start = pointing_down(-1),
                  .steps = {step_down_to({0.66, -0.3, 0.5}), step_down_to({0.66, 0.3, 0.5}, true),
                            step_down_to({5, 0, 0})}};
  job.steps[1].id = "across";
  const host::Result blocked_line = cell.solve(job);
  CHECK(blocked_line.failed_step == 1);
  CHECK_THAT(blocked_line.message, Mentions("step 1 ('across'): ") && Mentions("'pillar'"));

  job.steps[1].linear = false;
  const host::Result far = cell.solve(job);
  CHECK(far.status == Status::invalid_goal);
  CHECK(far.failed_step == 2);
  CHECK_THAT(far.message, Mentions("out of reach"));

  job.start = pointing_down(0);
  CHECK(cell.solve(job).status == Status::invalid_start);
}

TEST_CASE("a choice is made again for a step that lies far beyond it") {
  host::Query job = through_hatch();
  for (int i = 0; i < 15; ++i)
    job.steps.insert(job.steps.begin() + 2, {{.goal = State{0.2, 0.02 * i, 0.5}}});
  const Gantry cell(
      table_and_cube + timed() +
      "[[map.object]]\nname = 'sill'\nbox = [0.1, 1, 0.1]\nposition = [0.75, 0, 0.27]\n");
  CHECK(judged(cell, job).steps[0].goal_index == 1);
}

TEST_CASE("the fingers' own motion is checked within a job") {
  // A pin stands between where a finger is and where it goes, and touches it in neither place.
  const std::string pin =
      "[[map.object]]\nname = 'pin'\nbox = [0.004, 0.004, 0.1]\nposition = [0, 0.03, 0.35]\n";
  const host::Query close{.goal = State{0, 0, 0.8}, .hold = {{"grip", 0.0}}};
  host::Pipeline pipeline = Gantry(pin).pipeline();
  const host::Result failed = pipeline.plan({.start = State{0, 0, 0.5}, .steps = {close}});
  CHECK(failed.failed_step == 0);
  CHECK_THAT(failed.message, Mentions("'grip' from 0.05 to 0") && Mentions("'pin'"));
  // The fingers may close on each other.
  solved(pipeline.plan({.start = State{0.5, 0, 0.5}, .steps = {close}}));
}

TEST_CASE("a job's changes last, and a step may have changes alone") {
  host::Pipeline pipeline = Gantry(table_and_cube + timed()).pipeline();
  const host::Result result = solved(pipeline.plan(
      {.start = host::JointValues{{"x", 0}, {"y", 0}, {"z", grasp_height}, {"grip", 0.06}},
       .steps = {
           {.scene_changes = {grasp_cube()}, .hold = {{"grip", 0.03}}},
           {.goal = State{0, 0, 0.4}, .linear = true},
           {.goal = State{0.5, 0, grasp_height}},
           {.scene_changes = {host::SceneChange::detach("cube")}, .hold = {{"grip", 0.05}}}}}));
  CHECK(result.steps[0].end == 0);
  CHECK(result.steps[3].end == result.steps[2].end);
  solved(pipeline.plan({.goal = State{0.5, 0, 0.4}, .linear = true}));
  CHECK(objection(pipeline, {0, 0.05, grasp_height}).empty());
  CHECK_THAT(objection(pipeline, {0.5, 0.05, grasp_height}), Mentions("'cube'"));
}

TEST_CASE("a joint that wraps goes on from the turn that the last step left it on") {
  const ToolCell cell(timed(), rod_robot("continuous"));
  host::Query job{.start = State{0}};
  for (const double angle : {2.0, -2.3, -0.3, 1.7, -2.6})
    job.steps.push_back({.goal = State{angle}});
  CHECK(solved(cell.solve(job)).path.back()[0] == Approx(4 * std::numbers::pi - 2.6));
}

TEST_CASE("`set` changes the config for one step or query alone") {
  host::Pipeline pipeline =
      Gantry(table_and_cube + "[checker]\npadding = 0.04\n" + timed()).pipeline();
  const host::Query down{.goal = State{0, 0, grasp_height}, .linear = true};
  host::Query job{.start = State{0.4, 0, 0.5},
                  .steps = {{.goal = State{0, 0, 0.5}, .blend = 0.05}, down}};
  CHECK(pipeline.plan(job).failed_step == 1);
  job.steps[1].set = {{"checker.padding", 0.0}, {"stage.1.velocity_scale", 0.1}};
  const host::Result slow = solved(pipeline.plan(job));
  const auto first =
      slow.path.velocities.begin() + static_cast<std::ptrdiff_t>(3 * slow.steps[0].end);
  CHECK(*std::min_element(slow.path.velocities.begin(), first) < -0.5);
  CHECK(*std::min_element(first, slow.path.velocities.end()) == Approx(-0.1));

  CHECK(pipeline.plan({.goal = State{0, 0, 0.5}}).status == Status::invalid_start);
  solved(pipeline.plan({.goal = State{0, 0, 0.5}, .set = {{"checker.padding", 0.0}}}));

  const auto refusal_of = [&](const host::Settings& set) {
    const host::Result result = pipeline.plan({.goal = State{0, 0, 0.6}, .set = set});
    CHECK(result.status == Status::invalid_query);
    return result.message;
  };
  CHECK_THAT(refusal_of({{"checker.pading", 0.0}}), Mentions("'padding'"));
  CHECK_THAT(refusal_of({{"robot.tool", "palm"}}), Mentions("'hold'"));
  CHECK_THAT(refusal_of({{"planner.time_limit", -1.0}}), Mentions("time_limit"));
}

TEST_CASE("a query's seed and time limit are those that it sets") {
  const ToolCell cell(pillar);
  const auto path_of = [](const host::Config& config, const host::Settings& set) {
    return host::Pipeline(config).plan(
        {.start = pointing_down(-1), .goal = pointing_down(1), .set = set});
  };
  const Path seeded = solved(path_of(cell.config(), {{"seed", 7.0}})).path;
  CHECK(seeded.values == path_of(cell.config().with("seed=7"), {}).path.values);
  CHECK(seeded.values != path_of(cell.config(), {}).path.values);
  CHECK(path_of(cell.config(), {{"planner.time_limit", 1e-9}}).status == Status::timeout);
}

TEST_CASE("a pose goal past a small obstacle ends in the near posture") {
  const ToolCell cell = loose_arm(
      "[[map.object]]\nname = 'bottle'\nbox = [0.06, 0.06, 0.72]\nposition = [0.66, 0, 0.36]\n" +
      timed());
  const State goal = pointing_down(0.5);
  const host::LinkPose pose = cell.reference().pose("tool", goal);
  for (int seed = 0; seed < 5; ++seed) {
    host::Query query = to_pose(pointing_down(-0.5), {pose.position, pose.quaternion});
    query.set = {{"seed", 1.0 * seed}};
    CHECK(cell.space().distance(solved(cell.solve(query)).path.back(), goal) < 0.01);
  }
}

TEST_CASE("a slow rail is not moved for a pose that the arm can reach without it") {
  const ToolCell cell(
      timed(),
      urdf_link("floor") + six_joint_robot() +
          urdf_joint(
              "rail", "prismatic", "floor", "base",
              "<axis xyz='0 1 0'/><limit lower='-2' upper='2' effort='1' velocity='0.05'/>"));
  State start = pointing_down(-0.5);
  start.insert(start.begin(), 0);
  const host::Query step = step_down_to({0.5, 0.4, 0.5});
  for (const host::Query& query : {host::Query{.start = start, .goals = step.goals},
                                   host::Query{.start = start, .steps = {step}}})
    CHECK(std::abs(solved(cell.solve(query)).path.back()[0]) < 0.03);
  // A pose beyond the arm's reach moves the rail only as far as it must.
  CHECK(solved(cell.solve({.start = start, .goals = step_down_to({0.5, 1.5, 0.5}).goals}))
            .path.back()[0] < 0.9);
}

}  // namespace
}  // namespace vernier::test
