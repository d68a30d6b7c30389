// Robots with a footprint and a heading: the checker, the steering, hybrid_astar and the stages.
#include <vernier/plugin.hpp>
#include <vernier/vehicle.hpp>

#include "grid/vehicles.hpp"
#include "host/project.hpp"

namespace vernier::test {
namespace {

constexpr double half_turn = std::numbers::pi;

const std::vector<Point> cart{{2, 1}, {-1, 1}, {-1, -1}, {2, -1}};
/// Open at the front, with its centre between its prongs.
const std::vector<Point> horseshoe{{2, 1.5}, {-1.5, 1.5}, {-1.5, -1.5}, {2, -1.5},
                                   {2, -1},  {-1, -1},    {-1, 1},      {2, 1}};
const std::vector<TestVehicle> fleet{{"car", cart, 3, true},
                                     {"forwards only", cart, 2},
                                     {"on the spot", cart},
                                     {"on the spot, with reverse", horseshoe, 0, true},
                                     {"holonomic", horseshoe, 0, false, true}};

/// Of 60 x 40 cells, with a wall that has a door, and some posts.
std::shared_ptr<CostGrid> yard(Frame frame = {}) {
  frame.width = 60;
  frame.height = 40;
  auto grid = std::make_shared<CostGrid>(frame, std::vector<float>(frame.cell_count(), 1));
  grid->set({30, 0, 31, 22}, blocked);
  grid->set({30, 29, 31, 40}, blocked);
  for (const Cell post : {Cell{12, 12}, {18, 28}, {44, 10}, {47, 30}})
    grid->set({post.x, post.y, post.x + 1, post.y + 1}, blocked);
  return grid;
}

host::Pipeline pipeline_for(const TestVehicle& vehicle,
                            const std::string& more = "planner = 'hybrid_astar'",
                            const std::shared_ptr<CostGrid>& map = yard()) {
  return pipeline_on(*map, vehicle, more);
}

/// Claims to heed the steering, and does not.
struct Beeline : Planner {
  static void describe(Description& about) {
    about.name = "beeline";
    about.summary = "Joins the two ends";
    about.takes_vehicles = true;
  }
  explicit Beeline(const Setup& /*setup*/) {}
  std::optional<Path> plan(const Query& query, Context /*context*/) override {
    Path path;
    path.add(query.start);
    path.add(query.goal);
    return path;
  }
};

std::string refusal_of(const std::string& toml) {
  const Project project;
  return refusal("map.file = 'rooms.map'\n" + toml, project.path());
}

TEST_CASE("a footprint is free just where clipping it to the blocked cells leaves nothing") {
  const TestVehicle vehicle = GENERATE(fleet[0], fleet[4]);
  const auto map =
      yard(GENERATE(Frame{}, Frame{.origin = {5, -3}, .step_x = 0.4, .step_y = 0.3, .yaw = 0.7}));
  const Plugins plugins(map, vehicle.toml());
  const auto checker = plugins.checker().find<Checker>();
  const Probe probe;
  std::mt19937 random(1);
  const auto around = [&](double spread) { return spread * (std::ldexp(random(), -31) - 1); };
  int proved = 0;
  int refused = 0;
  for (int i = 0; i < 400; ++i) {
    const State from = random_pose(vehicle, map->view(), random);
    const State to{from[0] + around(3), from[1] + around(3),
                   from[2] + around(i % 2 == 0 ? 0.1 : 4)};
    CAPTURE(from, to);
    REQUIRE(checker->is_free(from, probe.context()));
    const GridPoint centre = map->frame().to_grid(to_point(to));
    if (map->view().is_free({static_cast<int>(centre.x), static_cast<int>(centre.y)}))
      REQUIRE(checker->is_free(to, probe.context()) == !overlaps(vehicle, map->view(), to));
    const bool is_proved = checker->is_free(from, to, probe.context());
    REQUIRE(checker->is_free(to, from, probe.context()) == is_proved);
    if (is_proved) REQUIRE_FALSE(overlaps(vehicle, map->view(), from, to));
    ++(is_proved ? proved : refused);
  }
  CHECK(proved > 80);
  CHECK(refused > 40);
}

TEST_CASE("a corner that only grazes a post as it turns is caught") {
  const Plugins plugins(yard(), fleet[2].toml());
  const auto checker = plugins.checker().find<Checker>();
  // The corners reach sqrt(5) from the centre, and the post's near side is at x = 12.
  const auto can_turn_at = [&](double gap) {
    const double x = 12 - std::sqrt(5) - gap;
    return checker->is_free(State{x, 12.5, 2}, State{x, 12.5, -2}, Probe().context());
  };
  CHECK(can_turn_at(1e-3));
  CHECK_FALSE(can_turn_at(-1e-5));
}

TEST_CASE("a post wholly under the footprint blocks it, and one between its prongs does not") {
  const State over_post{11.3, 12.5, 0};
  CHECK_THAT(pipeline_for(fleet[0]).plan({State{11.1, 12.5, 0}, State{20, 20, 0}}).message,
             Mentions("footprint on an obstacle at [12.5, 12.5]"));
  CHECK(pipeline_for(fleet[3]).plan({over_post, State{20, 20, 0}}).directions.front() == -1);
  CHECK_THAT(pipeline_for(fleet[0]).plan({State{1.5, 5, half_turn}, over_post}).message,
             Mentions("edge of the map"));
}

TEST_CASE("every kind of vehicle gets a path that it can drive, through each stage") {
  const TestVehicle vehicle = GENERATE(from_range(fleet));
  const std::string stages =
      GENERATE("[]", "['shortcut', {plugin = 'resample', spacing = 0.1}]", "['retime']");
  const auto map = yard();
  host::Pipeline pipeline = pipeline_for(
      vehicle, "planner = 'hybrid_astar'\nchecker.inflation_radius = 3\nstage = " + stages, map);
  std::mt19937 random(2);
  const auto open_pose = [&](double x) {
    return State{x, 19 + std::ldexp(random(), -31), std::ldexp(random(), -29)};
  };
  for (int i = 0; i < 4; ++i) {
    const State goal = open_pose(50);
    const host::Result result = pipeline.plan({open_pose(9), goal});
    CAPTURE(vehicle.name, stages, i, result.message);
    REQUIRE(result.solved());
    CHECK(fault_in(vehicle, map->view(), result.path).empty());
    CHECK(to_point(result.path.back()) == to_point(goal));
    CHECK(std::abs(std::remainder(result.path.back()[2] - goal[2], 2 * half_turn)) < 1e-12);
    CHECK(result.directions.size() == result.path.size());
  }
}

TEST_CASE("on open floor the paths are those worked out by hand") {
  const auto length = [](const TestVehicle& vehicle, const host::Endpoint& goal) {
    return pipeline_for(vehicle).plan({State{40, 18, 0}, goal}).length;
  };
  CHECK(length(fleet[0], State{50, 18, 0}) == Approx(10));
  CHECK(length(fleet[0], State{37, 18, 0}) == Approx(3));
  CHECK(length(fleet[1], State{40, 22, half_turn}) == Approx(2 * half_turn).epsilon(1e-3));
  CHECK(length(fleet[2], State{40, 18, 2}) == 0);
  CHECK(length(fleet[4], State{40, 23, 1}) == Approx(5));
  CHECK(length(fleet[0], State{40, 18, 0}) == 0);
  CHECK(length(fleet[0], State{38, 18}) == Approx(2));
  CHECK(length(fleet[1], State{40, 22}) < 2.01 * half_turn);
  // With no heading asked for, it need not turn.
  CHECK(length(fleet[1], State{50, 18}) == Approx(10));
  CHECK(length(fleet[1], host::JointValues{{"x", 50}, {"y", 18}}) == Approx(10));
}

TEST_CASE(
    "a centre that is outside the body keeps off cells along an arc, and may start on an edge") {
  const TestVehicle offset{"offset", {{3, 0.5}, {2, 0.5}, {2, -0.5}, {3, -0.5}}, 3, true};
  CHECK(
      pipeline_for(offset).plan({State{12, 12.5, half_turn}, State{6, 12.5, half_turn}}).solved());
  // The chord passes 1 mm under the post, and its arc bulges by 6 mm. The body is far to the side.
  const Plugins plugins(yard(), TestVehicle{"aside", {{0, -3}, {1, -3}, {0, -4}}, 3}.toml());
  const auto passes = [&](double turn) {
    return plugins.checker().find<Checker>()->is_free(
        State{12.2, 11.999, -turn / 2}, State{12.7, 11.999, turn / 2}, Probe().context());
  };
  CHECK(passes(0.1));
  CHECK_FALSE(passes(-0.1));
}

TEST_CASE("a CSV may give a heading by other names, in degrees, or not at all") {
  const Project project(
      "[planner]\nplugin = 'hybrid_astar'\n[robot]\nfootprint = [[0.2, 0.1], [0.2, -0.1], [-0.2, "
      "0]]");
  project.write("q.csv",
                "sx,sy,stheta,Goal X,Goal Y,Goal Heading (deg)\n1,1,0,2,3,90\n1,1,0,3,1,\n");
  const auto results = json_lines(project.run("vernier plan plan.toml --queries q.csv --json").out);
  CHECK(results.at(0).entry("path").items.back().items[2].number == Approx(half_turn / 2));
  CHECK(results.at(1).entry("length").number == Approx(2));
}

TEST_CASE("a CSV's heading is read under every word for an end") {
  const Project project(
      "[planner]\nplugin = 'hybrid_astar'\n[robot]\nfootprint = [[0.2, 0.1], [0.2, -0.1], [-0.2, "
      "0]]");
  const std::string rows =
      GENERATE("start_x,start_y,start_yaw,end_x,end_y,end_yaw\n1,1,0.5,2,3,-1",
               "Start_X,Start_Y,Start_Yaw,End_X,End_Y,End_Yaw_Deg\n1,1,0.5,2,3,-57.29577951",
               "x1,y1,x2,y2,theta1,theta2\n1,1,2,3,0.5,-1",
               "from_x,from_y,from_yaw,to_x,to_y,goal_yaw\n1,1,0.5,2,3,-1",
               "x0,y0,theta0,x1,y1,theta1\n1,1,0.5,2,3,-1",
               "from_x,from_y,from_heading,to_x,to_y,to_heading (deg)\n1,1,0.5,2,3,-57.29577951");
  CAPTURE(rows);
  project.write("q.csv", rows);
  const auto results = json_lines(project.run("vernier plan plan.toml --queries q.csv --json").out);
  const auto& path = results.at(0).entry("path").items;
  CHECK(path.front().items[2].number == 0.5);
  CHECK(std::remainder(path.back().items[2].number, 2 * half_turn) == Approx(-1));
}

TEST_CASE("a yaw that looks like degrees gets a warning, at either end and in either form") {
  std::string warnings;
  host::Pipeline pipeline(
      host::Config::parse("planner = 'hybrid_astar'\n" + fleet[2].toml()).with_map(*yard()),
      [&](const std::string& text) { warnings += text; });
  pipeline.plan({State{9, 20, 3}, host::JointValues{{"x", 20}, {"y", 20}, {"yaw_deg", 90}}});
  CHECK(warnings.empty());
  pipeline.plan({State{9, 20, 45}, host::JointValues{{"x", 20}, {"y", 20}, {"theta", 90}}});
  CHECK_THAT(warnings, Mentions("start's yaw of 45") && Mentions("goal's yaw of 90"));
}

TEST_CASE("a vehicle backs into a bay, unless it has no reverse") {
  const auto map = yard();
  map->set({50, 0, 51, 8}, blocked);
  map->set({54, 0, 55, 8}, blocked);
  const host::Query query{State{40, 18, 0}, State{52.5, 2, half_turn / 2}};
  const host::Result result = pipeline_for(fleet[0], "planner = 'hybrid_astar'", map).plan(query);
  REQUIRE(result.solved());
  CHECK(result.directions.back() == -1);
  CHECK(pipeline_for(fleet[1], "planner = 'hybrid_astar'", map).plan(query).status ==
        Status::timeout);
  CHECK(pipeline_for(fleet[1], "planner = 'hybrid_astar'", map)
            .plan({query.start, State{52.5, 3}})
            .solved());
}

TEST_CASE("a high penalty keeps a vehicle from reversing") {
  const host::Query query{State{45, 19, 0}, State{41, 19, 0}};
  const auto reverses = [&](const std::string& keys) {
    return std::ranges::count(
               pipeline_for(fleet[0], "planner = {plugin = 'hybrid_astar'" + keys + "}")
                   .plan(query)
                   .directions,
               -1) > 0;
  };
  CHECK(reverses(""));
  CHECK_FALSE(reverses(", reverse_penalty = 100"));
}

TEST_CASE("a vehicle's plans follow changes to the map") {
  host::Pipeline pipeline = pipeline_for(fleet[0]);
  const auto status_with = [&](Point from, Point to, double cost) {
    return pipeline.plan({State{20, 20, 0}, State{40, 20, 0}, {{from, to, cost}}}).status;
  };
  CHECK(status_with({30, 22}, {31, 29}, blocked) == Status::no_path);
  CHECK(status_with({30, 5}, {31, 11}, 1) == Status::ok);
  CHECK(status_with({41, 20}, {42, 21}, blocked) == Status::invalid_goal);
}

TEST_CASE("a footprint keeps off unknown cells even if they add no cost") {
  const auto map = yard();
  map->block_cells({41, 20, 42, 21}, BlockCause::unknown);
  CHECK_THAT(
      pipeline_for(fleet[0], "planner = 'hybrid_astar'\nchecker.inflate_unknown = false", map)
          .plan({State{39.2, 20, 0}, State{50, 20, 0}})
          .message,
      Mentions("unknown"));
}

TEST_CASE("retime keeps a vehicle within its limits, and stops it at each cusp") {
  const TestVehicle vehicle = GENERATE(fleet[0], fleet[3]);
  const host::Result result = pipeline_for(vehicle,
                                           "planner = 'hybrid_astar'\nstage = [{plugin = 'retime', "
                                           "max_velocity = [4, 4, 0.9], max_acceleration = 2}]")
                                  .plan({State{40, 20, 0}, State{41, 17, 3}});
  const Path& path = result.path;
  int stops = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double step = path.times[i] - path.times[i - 1];
    const double* const velocity = &path.velocities[3 * i];
    REQUIRE((step > 0 && step <= 0.1 + 1e-12));
    REQUIRE(std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]) <=
            4 * step * (1 + 1e-6));
    REQUIRE(std::abs(path[i][2] - path[i - 1][2]) <= 0.9 * step * (1 + 1e-6));
    REQUIRE(std::hypot(velocity[0] - velocity[-3], velocity[1] - velocity[-2]) <=
            2 * step * (1 + 1e-6));
    REQUIRE(path[i][0] - path[i - 1][0] ==
            Approx((velocity[0] + velocity[-3]) / 2 * step).margin(1e-3));
    if (result.directions[i] == result.directions[i - 1]) continue;
    CHECK(std::hypot(velocity[0], velocity[1], velocity[2]) == 0);
    ++stops;
  }
  CHECK(stops > 0);
}

TEST_CASE("the motions that a vehicle cannot drive are named") {
  const Chassis car{cart, 2};
  const auto objection = [&](const State& to) {
    const char* const words = car.objection(State{0, 0, 0}, to);
    return std::string(words != nullptr ? words : "");
  };
  const auto on_arc = [](double radius, double turn) {
    return State{radius * std::sin(turn), radius * (1 - std::cos(turn)), turn};
  };
  CHECK(objection(on_arc(2, 0.1)).empty());
  CHECK(objection(on_arc(1.99, 0.1)) == "turns too tightly");
  CHECK(objection({0, 0, 0.1}) == "turns too tightly");
  CHECK(objection({1, 0.001, 0}) == "slides sideways");
  CHECK(objection({-1, 0, 0}) == "reverses");
  CHECK_THAT(objection(on_arc(5, 1)), Mentions("chord"));
}

TEST_CASE("the host refuses a planner's path that the vehicle cannot drive") {
  const auto plan_to = [](const TestVehicle& vehicle, const State& goal) {
    return host::Pipeline(host::Config::parse("planner = 'beeline'\n" + vehicle.toml())
                              .with_map(*yard())
                              .with_plugins(library_of<Beeline>()))
        .plan({State{9, 20, 0}, goal});
  };
  CHECK(plan_to(fleet[0], {20, 20, 0}).solved());
  CHECK(plan_to(fleet[4], {9, 24, 0}).solved());
  const host::Result sliding = plan_to(fleet[0], {9, 24, 0});
  CHECK(sliding.status == Status::invalid_path);
  CHECK_THAT(sliding.message, Mentions("slides sideways"));
  CHECK_THAT(plan_to(fleet[1], {5, 20, 0}).message, Mentions("reverses"));
}

TEST_CASE("a footprint may be written as in Nav2's files, and a bad one is refused") {
  const auto refusal_for = [](const std::string& footprint) {
    return refusal_of("planner = 'hybrid_astar'\nrobot.footprint = " + footprint);
  };
  CHECK(
      refusal_for("'[ [0.21, 0.195], [0.21, -0.195], [-0.21, -0.195], [-0.21, 0.195] ]'").empty());
  CHECK(refusal_for("'[[.2, .2], [.2, -.2], [-0.2, 0.], [.2, .2]]'").empty());
  CHECK_THAT(refusal_for("'[[1, 1], [1, -1]'"), Mentions("list of [x, y]"));
  CHECK_THAT(refusal_for("[[1, 1], [1, -1, 0], [0, 0]]"), Mentions("item 2"));
  CHECK_THAT(refusal_for("[[1, 1], [1, -1]]"), Mentions("corners"));
  CHECK_THAT(refusal_for("[[1, 1], [2, 2], [3, 3]]"), Mentions("no area"));
  CHECK_THAT(refusal_for("[[1, 1], [-1, -1], [1, -1], [-1, 2]]"), Mentions("cross"));
}

TEST_CASE("a plugin that would ignore a footprint or its steering is refused by name") {
  CHECK_THAT(refusal_of("planner = 'cfa_star'\n" + fleet[4].toml()),
             Mentions("'cfa_star'") && Mentions("hybrid_astar"));
  CHECK_THAT(refusal_of("planner = 'lazy_grid'\n" + fleet[0].toml()),
             Mentions("'lazy_grid'") && Mentions("steering"));
  CHECK_THAT(refusal_of("planner = 'hybrid_astar'"), Mentions("footprint"));
  CHECK(pipeline_for(fleet[4], "planner = 'lazy_grid'\nstage = ['shortcut', 'smooth']")
            .plan({State{9, 20, 0}, State{50, 20, 1}})
            .solved());
}

TEST_CASE("the forklift reverses into its bay, in a worker too, and the outputs say so") {
  const Project project;
  const Outcome outcome = project.run("vernier plan '" + source_file("configs/forklift.toml") +
                                      "' --isolate --json -o path.csv -o path.svg");
  REQUIRE(outcome.exit_code == 0);
  CHECK(json_lines(outcome.out).at(0).entry("directions").items.back().number == -1);
  CHECK_THAT(project.read("path.csv"), Mentions("x,y,yaw,direction,t"));
  CHECK_THAT(project.read("path.svg"), Mentions("footprint") && Mentions("in reverse"));
}

}  // namespace
}  // namespace vernier::test
