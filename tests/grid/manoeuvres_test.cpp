// hybrid_astar in tight places, and whether its paths are sensible.
#include "grid/live_loop.hpp"
#include "grid/parking.hpp"
#include "host/project.hpp"

namespace vernier::test {
namespace {

void check_parks(const ParkingProblem& problem) {
  const host::Result result = pipeline_on(*problem.map, problem.car,
                                          "planner = {plugin = 'hybrid_astar', time_limit = 600}")
                                  .plan(problem.query);
  REQUIRE(result.solved());
  CHECK(fault_in(problem.car, problem.map->view(), result.path).empty());
}

TEST_CASE("a door that is narrower than the body is refused, wherever the axle is") {
  const auto map = floor_with(200, 160, 0.05, {{98, 0, 102, 80}, {98, 89, 102, 160}});
  const host::Query query{State{1.6, 1.5, 0}, State{8, 6.5, 0}};
  const host::Result result = pipeline_on(*map, {"", rectangle(0.14, 0.6, 0.5)}).plan(query);
  CHECK(result.status == Status::no_path);
  CHECK_THAT(result.message, Mentions("wide enough"));
  CHECK(pipeline_on(*map, {"", rectangle(0.14, 0.6, 0.4)}).plan(query).solved());
}

TEST_CASE("a slit that only the axle's circle fits through does not trap the search") {
  const auto map = floor_with(2400, 1600, 0.05, {{1160, 0, 1240, 60}, {1160, 68, 1240, 1520}});
  const TestVehicle vehicle{"", rectangle(1.2, 0.05, 0.8), 1, true};
  host::Result result = pipeline_on(*map, vehicle).plan({State{54, 3.2, 0}, State{66, 3.2, 0}});
  REQUIRE(result.solved());
  CHECK(result.stats["expansions"] < 5000);
}

TEST_CASE("a holonomic robot keeps its heading, and the middle of an aisle") {
  const auto map = floor_with(600, 200, 0.05, {{0, 0, 600, 80}, {0, 120, 600, 200}});
  const double yaw = GENERATE(0.0, 0.1);
  const host::Result result =
      pipeline_on(*map, {"", rectangle(0.5, 0.3, 0.6), 0, false, true},
                  "planner = 'hybrid_astar'\nstage = ['shortcut']\nchecker.inflation_radius = 1.5")
          .plan({State{2, 4.6, yaw}, State{28, 5.3, 0}});
  REQUIRE(result.solved());
  CHECK(turning_of(result.path) <= yaw + 1e-6);
  CHECK(result.cost < 40);
}

TEST_CASE("a car of 4.7 m shunts into a slot of 5.2 m", "[slow]") {
  check_parks({car_of(3.77, 0.93, 1.94, 3),
               floor_with(2400, 1000, 0.01,
                          {{0, 603, 887, 797}, {1407, 603, 2400, 797}, {0, 815, 2400, 1000}}),
               {State{15.4, 4.2, 0}, State{10, 7, 0}}});
}

TEST_CASE("a car parks in a slot that it can be driven out of", "[slow]") {
  check_parks(tight_slot(GENERATE(1U, 2U)));
}

TEST_CASE("the TPCAP cases are solved", "[data][slow]") {
  check_parks(tpcap_case(GENERATE(range(1, 13))));
}

TEST_CASE("a high cusp_penalty buys a way round in place of a shunt") {
  const auto map = floor_with(240, 240, 0.05, {{100, 130, 200, 140}});
  const auto gear_changes = [&](double penalty) {
    const std::string keys =
        fmt::format("planner = {{plugin = 'hybrid_astar', cusp_penalty = {}}}", penalty);
    Odometer odometer;
    odometer.add(pipeline_on(*map, {"", rectangle(0.5, 0.3, 0.6), 1, true}, keys)
                     .plan({State{6, 6, 0}, State{6, 5.4, 0}})
                     .path);
    return odometer.gear_changes;
  };
  CHECK(gear_changes(0) > 0);
  CHECK(gear_changes(100) == 0);
}

TEST_CASE("a robot that can turn on the spot drives round a roomy corner") {
  const auto map = floor_with(200, 200, 0.05, {{0, 60, 140, 200}});
  const host::Result result = pipeline_on(*map, {"", rectangle(0.4, 0.2, 0.4)})
                                  .plan({State{1, 1.5, 0}, State{8.5, 9, std::numbers::pi / 2}});
  REQUIRE(result.solved());
  for (std::size_t i = 0; i < result.path.size(); ++i) {
    const bool is_midway = result.path[i][0] > 2 && result.path[i][1] < 8;
    CHECK_FALSE((is_midway && result.directions[i] == 0));
  }
}

TEST_CASE("a long nose keeps clear of a wall, as the centre does") {
  const auto map = floor_with(240, 240, 0.05, {{0, 50, 150, 240}, {200, 0, 240, 240}});
  const TestVehicle vehicle{"", rectangle(1.5, 0.3, 0.6), 0.8, true};
  const host::Result result =
      pipeline_on(*map, vehicle, "planner = 'hybrid_astar'\nchecker.inflation_radius = 1.2")
          .plan({State{1, 1.25, 0}, State{8.75, 9, std::numbers::pi / 2}});
  REQUIRE(result.solved());
  CHECK(fault_in({"", rectangle(1.7, 0.5, 1), 0.8, true}, map->view(), result.path).empty());
}

}  // namespace
}  // namespace vernier::test
