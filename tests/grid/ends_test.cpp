// The two ends of a floor robot's path: cell centres, a goal's tolerance, and the way out of the
// inflation.
#include "grid/floor.hpp"

namespace vernier::grid_test {
namespace {

TEST_CASE("A path does not double back through the centres of its end cells") {
  Floor floor(60, 20, 0.05);
  for (const char* planner : {"planner.plugin = 'cfa_star'", "planner.plugin = 'grid_search'"}) {
    CHECK(solved(floor.pipeline(planner).plan(between({0.549, 0.51}, {2.001, 0.51}))).length ==
          Approx(1.452));
  }
  floor.paint({28, 0, 32, 12}, Floor::wall);
  host::Pipeline pipeline = floor.pipeline(GENERATE("", "checker.inflation_radius = 0.5"));
  Dice dice(1);
  const auto anywhere = [&] { return Point{dice.below(3000) / 1000.0, dice.below(1000) / 1000.0}; };
  for (int query = 0; query < 2000; ++query) {
    const host::Result result = pipeline.plan(between(anywhere(), anywhere()));
    REQUIRE(result.status != Status::invalid_path);
    const Path& path = result.path;
    for (std::size_t i = 2; i < path.size(); ++i) {
      const auto turns_in_cell_of = [&](std::size_t end) {
        return std::floor(path[i - 1][0] / 0.05) == std::floor(path[end][0] / 0.05) &&
               std::floor(path[i - 1][1] / 0.05) == std::floor(path[end][1] / 0.05);
      };
      if (!turns_in_cell_of(0) && !turns_in_cell_of(path.size() - 1)) continue;
      CAPTURE(path.values, i);
      const auto step = [&](std::size_t to, int axis) {
        return path[to][axis] - path[to - 1][axis];
      };
      REQUIRE(step(i, 0) * step(i - 1, 0) + step(i, 1) * step(i - 1, 1) >= -1e-12);
    }
  }
}

TEST_CASE("A tolerance moves the goal to the nearest point that can be reached") {
  Floor floor(40, 20, 0.1);
  floor.paint({20, 0, 22, 20}, Floor::wall);
  const std::string config = floor.write("config.toml", floor.config_text(""));
  host::Pipeline pipeline = floor.pipeline();
  const auto within = [&](double tolerance, double x) {
    host::Query query = between({0.5, 1}, {x, 1.23});
    query.tolerance = tolerance;
    return pipeline.plan(query);
  };
  CHECK(solved(within(0.5, 1.7)).path.back()[0] == 1.7);
  // In the wall and nearer to its far side; and free, but beyond it.
  for (const double x : {2.18, 2.3}) {
    const Path path = solved(within(0.5, x)).path;
    CHECK(path.back()[0] == Approx(2).margin(1e-3));
    CHECK(path.back()[1] == Approx(1.23));
  }
  CHECK(within(0.1, 2.18).status == Status::invalid_goal);
  CHECK(within(0.1, 2.3).status == Status::no_path);
  CHECK(solved(within(0.3, -0.2)).path.back()[0] == Approx(0).margin(1e-3));
  CHECK(within(-1, 1).status == Status::invalid_query);
  CHECK(test::shell("vernier plan --isolate --queries - '" + config + "'",
                    R"({"start": [0.5, 1], "goal": [2.1, 1], "tolerance": 0.2})")
            .exit_code == 0);
}

TEST_CASE("A robot may drive out of the inflation, and never comes nearer to an obstacle") {
  Floor floor(60, 60, 0.05);
  floor.paint({0, 0, 60, 2}, Floor::wall);
  floor.paint({0, 0, 2, 60}, Floor::wall);
  floor.paint({30, 2, 33, 30}, Floor::wall);
  const std::string robot = "robot.radius = 0.3\nchecker.measure = 'edges'\n";
  const Point start = GENERATE(Point{0.2, 0.15}, Point{1.45, 1}, Point{1.7, 1.55});
  const host::Query query = between(start, {2.5, 0.8});
  const host::Result refused = floor.pipeline(robot).plan(query);
  CHECK(refused.status == Status::invalid_start);
  CHECK_THAT(refused.message, Mentions("robot.escape"));

  const std::string stages =
      GENERATE("",
               "stage = [{ plugin = 'shortcut' }, { plugin = 'smooth' }, { plugin = 'retime', "
               "max_velocity = 1, max_acceleration = 1 }]");
  host::Pipeline pipeline = floor.pipeline(robot + "robot.escape = true\n" + stages);
  const host::Result result = solved(pipeline.plan(query));
  CHECK(result.path.front()[0] == start.x);
  CHECK(result.path.times.size() == (stages.empty() ? 0 : result.path.size()));
  CHECK(std::ranges::is_sorted(result.path.times));
  const test::Plugins plugins(floor.config());
  double best = 0;
  test::walk(result.path, 0.005, [&](Point at, double) {
    const double clearance = test::clearance_at(plugins.map().find<Grid>()->view(), at, 0.3);
    REQUIRE(clearance >= best - 1e-9);
    best = clearance;
  });
  CHECK(pipeline.plan(between({1.55, 1}, {2.5, 0.8})).status == Status::invalid_start);
  CHECK(pipeline.plan(between({2.5, 0.8}, start)).status == Status::invalid_goal);
}

TEST_CASE("A robot does not escape through a gap that is tighter than where it stands") {
  Floor floor(60, 30, 0.05);
  floor.paint({0, 0, 20, 30}, Floor::wall);
  floor.paint({4, 10, 14, 20}, Floor::open);
  floor.paint({14, 13, 20, 17}, Floor::open);
  CHECK(floor.pipeline("robot.radius = 0.3\nrobot.escape = true")
            .plan(between({0.45, 0.75}, {2.5, 0.75}))
            .status == Status::invalid_start);
}

TEST_CASE("A robot that stands against one wall does not escape by grazing others") {
  Floor floor(80, 40, 0.05);
  floor.paint({0, 0, 40, 40}, Floor::wall);
  floor.paint({0, 15, 38, 25}, Floor::open);
  floor.paint({38, 18, 40, 22}, Floor::open);
  host::Pipeline pipeline =
      floor.pipeline("robot = { radius = 0.29, escape = true }\nchecker.measure = 'edges'");
  for (const double x : {1.0, 1.5, 1.7}) {
    CHECK_THAT(pipeline.plan(between({x, 0.78}, {3.5, 1})).message,
               Mentions("robot.escape finds no"));
  }
}

TEST_CASE("An escape passes over a nearer cell that leads nowhere") {
  Floor floor(80, 60, 0.05);
  for (const Box wall :
       {Box{0, 0, 80, 2}, Box{0, 0, 2, 60}, Box{0, 15, 11, 17}, Box{15, 0, 17, 11}})
    floor.paint(wall, Floor::wall);
  const host::Result result =
      solved(floor.pipeline("robot = { radius = 0.22, escape = true }\nchecker.measure = 'edges'")
                 .plan(between({0.62, 0.64}, {3.5, 2})));
  CHECK(result.stats.at("escape_length") > 0.1);
}

TEST_CASE("A timed escape has a cost, though it clips free cells on its way") {
  Floor floor(60, 60, 0.05);
  Dice dice(3);
  for (int i = 0; i < 12; ++i) floor.paint(dice.box({60, 60}, 3), Floor::wall);
  host::Pipeline pipeline = floor.pipeline(
      "robot = { radius = 0.22, escape = true }\nchecker.inflation_radius = 0.7\n"
      "stage = [{ plugin = 'retime', max_velocity = 1, max_acceleration = 1 }]");
  int escapes = 0;
  for (int query = 0; query < 1500; ++query) {
    const auto anywhere = [&] {
      return Point{dice.below(3000) / 1000.0, dice.below(3000) / 1000.0};
    };
    const host::Result result = pipeline.plan(between(anywhere(), anywhere()));
    REQUIRE(result.status != Status::invalid_path);
    escapes += result.stats.contains("escape_length") ? 1 : 0;
  }
  CHECK(escapes > 100);
}

TEST_CASE("A tolerance moves no goal while another can be reached, and says how far it does") {
  Floor floor(30, 20, 0.1);
  floor.paint({0, 0, 30, 2}, Floor::wall);
  host::Pipeline pipeline = floor.pipeline();
  host::Query query{
      .start = State{1, 1}, .goals = {State{1, 0.05}, State{2.5, 1}}, .tolerance = 0.5};
  CHECK(solved(pipeline.plan(query)).goal_index == 1);
  query.goals.pop_back();
  CHECK(solved(pipeline.plan(query)).stats.at("goal_offset") == Approx(0.15).margin(1e-3));
}

}  // namespace
}  // namespace vernier::grid_test
