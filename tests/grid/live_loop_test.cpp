// What a vehicle needs to replan as it drives: a goal region, padding, escape, a moving start, a
// kept path, and steering without steps.
#include "grid/live_loop.hpp"

#include "host/project.hpp"

namespace vernier::test {
namespace {

const std::vector<Point> body = rectangle(0.5, 0.3, 0.6);
const TestVehicle forklift{"car", body, 0.8, true};
const std::vector<TestVehicle> forklifts{forklift,
                                         {"forwards only", body, 0.8},
                                         {"on the spot", body},
                                         {"holonomic", body, 0, false, true}};
const std::string timed = "stage = [{plugin = 'retime', max_velocity = [1, 1, 1.5]}]\n";
const std::string kept = "planner = {plugin = 'keep_path', planner = 'hybrid_astar'}\n";

/// It is 15 m by 10 m, with a block from (6, 4) to (9, 6).
std::shared_ptr<CostGrid> block_in_hall() {
  return floor_with(300, 200, 0.05, {{120, 80, 180, 120}});
}

host::Query loosely(State start, State goal) {
  host::Query query{std::move(start), std::move(goal)};
  query.tolerance = 0.1;
  query.yaw_tolerance = 0.1;
  return query;
}

TEST_CASE("a vehicle inside its goal region stays there, and one just short of it rolls in") {
  const TestVehicle vehicle{"", rectangle(1.6, 0.4, 1), GENERATE(1.6, 0.0)};
  host::Pipeline pipeline = pipeline_on(*floor_with(400, 400, 0.05), vehicle);
  for (const State& start : {State{10, 10.001, 0}, State{10.01, 10, 0}, State{10, 10, 6.25}}) {
    const host::Result result = pipeline.plan(loosely(start, {10, 10, 0}));
    REQUIRE(result.solved());
    CHECK(result.length + turning_of(result.path) == 0);
  }
  const host::Result result = pipeline.plan(loosely({9.7, 10.02, 0}, {10, 10, 0}));
  REQUIRE(result.solved());
  CHECK(result.length < 0.4);
  CHECK(turning_of(result.path) < 0.3);
}

TEST_CASE("a vehicle ends on its exact goal if it can, and else within both tolerances") {
  host::Pipeline pipeline = pipeline_on(*block_in_hall(), GENERATE(from_range(forklifts)));
  const host::Result exact = pipeline.plan(loosely({2, 2, 0}, {12, 3, 0}));
  REQUIRE(exact.solved());
  CHECK(std::hypot(exact.path.back()[0] - 12, exact.path.back()[1] - 3) < 1e-9);
  // The nose would be 4 cm inside the block.
  const host::Result near = pipeline.plan(loosely({2, 5, 0}, {5.54, 5, 0}));
  REQUIRE(near.solved());
  CHECK(std::hypot(near.path.back()[0] - 5.54, near.path.back()[1] - 5) <= 0.1);
  CHECK(std::abs(near.path.back()[2]) <= 0.1);
  CHECK(pipeline.plan(loosely({2, 5, 0}, {5.7, 5, 0})).status == Status::invalid_goal);
}

TEST_CASE("footprint_padding grows the body on every side") {
  host::Pipeline pipeline = pipeline_on(*block_in_hall(), forklift, "planner = 'hybrid_astar'",
                                        "footprint_padding = 0.1");
  const auto is_free = [&](const State& pose) { return pipeline.plan({pose, pose}).solved(); };
  CHECK(is_free({5.39, 5, 0}));
  CHECK_FALSE(is_free({5.41, 5, 0}));
  CHECK(is_free({7, 3.59, 0}));
  CHECK_FALSE(is_free({7, 3.61, 0}));
}

TEST_CASE("footprint_padding leaves no part of a slanted body bare") {
  const TestVehicle wedge{"", {{1, 0.1}, {-1, 1}, {-1, -1}}};
  const auto map = floor_with(400, 400, 0.01, {{296, 205, 297, 206}});
  const State pose{2, 2, 0};
  CHECK(pipeline_on(*map, wedge).plan({pose, pose}).solved());
  CHECK(pipeline_on(*map, wedge, "planner = 'hybrid_astar'", "footprint_padding = 0.1")
            .plan({pose, pose})
            .status == Status::invalid_start);
}

TEST_CASE("with escape, a vehicle drives out of a slight overlap, but not a deep one") {
  const auto map = block_in_hall();
  const host::Query query{State{5.52, 5, 0}, State{12, 5, 0}};
  CHECK(pipeline_on(*map, forklift).plan(query).status == Status::invalid_start);
  host::Pipeline pipeline =
      pipeline_on(*map, forklift, "planner = 'hybrid_astar'", "escape = true");
  const host::Result result = pipeline.plan(query);
  REQUIRE(result.solved());
  CHECK(result.directions[0] == -1);
  CHECK(fault_in({"", rectangle(0.44, 0.24, 0.48), 0.8, true}, map->view(), result.path).empty());
  CHECK(pipeline.plan({State{5.9, 5, 0}, query.goal}).status == Status::invalid_start);
  // The overlap is forgiven only as a start.
  CHECK(pipeline.plan({query.start, State{5.53, 5, 0}}).status == Status::invalid_goal);
  CHECK(pipeline.plan({State{2, 5, 0}, query.start}).status == Status::invalid_goal);
  host::Query nudge{query.start, State{5.53, 5.2, 0}};
  nudge.tolerance = nudge.yaw_tolerance = 0.01;
  CHECK(pipeline.plan(nudge).status == Status::invalid_goal);
}

TEST_CASE("with escape, a vehicle drives away from the edge of the map") {
  const auto map = block_in_hall();
  const host::Result result = pipeline_on(*map, forklift, "planner = 'hybrid_astar'",
                                          "footprint_padding = 0.05\nescape = true")
                                  .plan({State{2, 0.33, 0}, State{12, 2, 0}});
  REQUIRE(result.solved());
  CHECK(fault_in(forklift, map->view(), result.path).empty());
}

TEST_CASE("a vehicle at top speed takes a bend that it can just hold, and does not stop first") {
  host::Query query{State{2, 2, 0}, State{13, 2.5, 0}};
  query.start_velocity = State{1, 0, 0};
  const host::Result result =
      pipeline_on(*block_in_hall(), {"", body, 1.2}, timed + "planner = 'hybrid_astar'")
          .plan(query);
  REQUIRE(result.solved());
  CHECK_FALSE(result.stats.contains("braking_time"));
}

TEST_CASE("a dear cell far away does not push a vehicle off the map's edge") {
  const auto map = floor_with(300, 200, 0.05);
  map->set({299, 199, 300, 200}, 1000);
  const host::Result result =
      pipeline_on(*map, forklift).plan({State{2, 0.5, 0}, State{8, 0.5, 0}});
  REQUIRE(result.solved());
  CHECK(result.length < 6.3);
}

TEST_CASE("turning_margin is dropped where it leaves no path") {
  // A half turn with the margin would be wider than the floor.
  CHECK(pipeline_on(*floor_with(200, 60, 0.05), forklifts[1],
                    "planner = {plugin = 'hybrid_astar', turning_margin = 1}")
            .plan({State{2, 0.6, 0}, State{2, 2.3, std::numbers::pi}})
            .solved());
}

TEST_CASE("a moving vehicle goes on in its gear and at its speed, though its goal is behind") {
  const TestVehicle vehicle = GENERATE(forklifts[0], forklifts[1], forklifts[2]);
  host::Query query{State{5, 2, 0}, State{2, 2, 0}};
  query.start_velocity = State{0.8, 0, 0};
  const auto map = block_in_hall();
  const host::Result result =
      pipeline_on(*map, vehicle, timed + "planner = 'hybrid_astar'").plan(query);
  REQUIRE(result.solved());
  CHECK(result.directions[0] == 1);
  CHECK(result.path.velocity(0)[0] == Approx(0.8));
  CHECK(fault_in(vehicle, map->view(), result.path).empty());
}

TEST_CASE("a vehicle that brakes hard at a crawl can be stopped under a limit on jerk") {
  host::Query query{State{5, 2, 0}, State{2, 2, 0}};
  query.start_velocity = State{0.044, 0, GENERATE(0.0, 0.044)};
  query.start_acceleration = State{GENERATE(-0.52, -0.9), 0, 0};
  CHECK(pipeline_on(
            *block_in_hall(), forklifts[1],
            "planner = 'hybrid_astar'\nstage = [{plugin = 'retime', max_jerk = 5, rate = 50}]")
            .plan(query)
            .solved());
}

TEST_CASE("a vehicle cannot start with a motion that it cannot have") {
  host::Pipeline pipeline =
      pipeline_on(*block_in_hall(), forklifts[1], timed + "planner = 'hybrid_astar'");
  host::Query query{State{2, 2, 0}, State{12, 2, 0}};
  query.start_velocity =
      GENERATE(State{0, 0.5, 0}, State{-0.5, 0, 0}, State{2, 0, 0}, State{0.5, 0, 30});
  CHECK(pipeline.plan(query).status == Status::invalid_start);
}

TEST_CASE("keep_path stays on its side of a block, until that is closed or much longer") {
  const bool is_round = GENERATE(true, false);
  const std::string keys = is_round ? "planner = {plugin = 'keep_path', planner = 'grid_search'}\n"
                                      "robot.radius = 0.3"
                                    : kept + forklift.toml();
  host::Pipeline pipeline(host::Config::parse(keys).with_map(*block_in_hall()));
  const auto passes_above = [&](double y) {
    const host::Result result = is_round ? pipeline.plan({State{1, y}, State{14, 5}})
                                         : pipeline.plan({State{1, y, 0}, State{14, 5, 0}});
    REQUIRE(result.solved());
    double highest = 0;
    for (std::size_t i = 0; i < result.path.size(); ++i)
      highest = std::max(highest, result.path[i][1]);
    return highest > 6;
  };
  CHECK(passes_above(5.4));
  CHECK(passes_above(4.7));
  pipeline.change({{7, 6}, {8, 10}, blocked});
  CHECK_FALSE(passes_above(4.7));
  pipeline.change({{7, 6}, {8, 10}, 1});
  CHECK_FALSE(passes_above(5.3));
  pipeline.change({{2.5, 0}, {12, 4}, 5});
  CHECK(passes_above(5.3));
}

TEST_CASE("a vehicle that replans from a noisy pose drives about its first plan") {
  const TestVehicle vehicle = GENERATE(from_range(forklifts));
  INFO(vehicle.name);
  host::Pipeline pipeline = pipeline_on(*block_in_hall(), vehicle, timed + kept,
                                        "footprint_padding = 0.03\nescape = true");
  const host::Query query = loosely({2, 5, 0}, {12, 5, 2});
  host::Result first = pipeline.plan(query);
  REQUIRE(first.solved());
  std::mt19937 noise(GENERATE(1U, 2U));
  const LiveTrip trip = drive_live(pipeline, query, std::move(first), noise);
  CHECK(trip.fault.empty());
  CHECK(trip.driven.length < 1.05 * trip.planned.length);
  CHECK(trip.driven.gear_changes <= trip.planned.gear_changes + (vehicle.holonomic ? 9 : 0));
}

const std::string with_margin = "planner = {plugin = 'hybrid_astar', turning_margin = 0.3}\n";

TEST_CASE("smooth keeps the rate of steering within max_sharpness") {
  const auto map = block_in_hall();
  const host::Result result =
      pipeline_on(*map, forklifts[1],
                  with_margin + "stage = [{plugin = 'smooth', max_sharpness = 2}]")
          .plan({State{2, 2, 0}, State{12, 8, 3}});
  REQUIRE(result.solved());
  const Path& path = result.path;
  CHECK(fault_in(forklifts[1], map->view(), path).empty());
  const auto length = [&](std::size_t i) {
    return std::hypot(path[i][0] - path[i - 1][0], path[i][1] - path[i - 1][1]);
  };
  const auto curvature = [&](std::size_t i) { return (path[i][2] - path[i - 1][2]) / length(i); };
  for (std::size_t i = 2; i < path.size(); ++i) {
    const double change = std::abs(curvature(i) - curvature(i - 1));
    CHECK(change <= 1.01 * 2 * (length(i) + length(i - 1)) / 2);
    CHECK(change < 0.3);
  }
}

TEST_CASE("a vehicle's trajectory keeps a rate and a limit on jerk") {
  const TestVehicle vehicle = GENERATE(forklifts[0], forklifts[2]);
  const auto map = block_in_hall();
  const host::Result result =
      pipeline_on(*map, vehicle,
                  with_margin +
                      "stage = ['smooth', {plugin = 'retime', max_velocity = 1, "
                      "max_acceleration = 1, max_jerk = 4, rate = 50}]")
          .plan({State{2, 2, 0}, State{12, 8, 3}});
  REQUIRE(result.solved());
  const Path& path = result.path;
  CHECK(fault_in(vehicle, map->view(), path).empty());
  CHECK(path.times.back() < 2 * result.length);
  double most_jerk = 0;
  for (std::size_t i = 3; i < path.size(); ++i) {
    REQUIRE(path.times[i] - path.times[i - 1] == Approx(0.02));
    const auto jerk = [&](std::size_t j) {
      return (path[i][j] - 3 * path[i - 1][j] + 3 * path[i - 2][j] - path[i - 3][j]) / 8e-6;
    };
    most_jerk = std::max(most_jerk, std::hypot(jerk(0), jerk(1)));
  }
  CHECK(most_jerk <= 4.01);
}

}  // namespace
}  // namespace vernier::test
