// The trajectories of discs and vehicles from `retime`, as a controller plays them.
#include <vernier/planner.hpp>

#include "grid/vehicles.hpp"
#include "support/catch.hpp"
#include "support/controller.hpp"
#include "support/dice.hpp"

namespace vernier::test {
namespace {

const std::vector<Point> truck{{1.3, 0.4}, {-0.5, 0.4}, {-0.5, -0.4}, {1.3, -0.4}};

/// Of 10 m by 6 m, with a wall that leaves a gap of 2.5 m.
CostGrid hall(Point origin = {}) {
  const Frame frame{.width = 200, .height = 120, .origin = origin, .step_x = 0.05, .step_y = 0.05};
  CostGrid grid(frame, std::vector<float>(frame.cell_count(), 1));
  grid.set({95, 0, 105, 70}, blocked);
  return grid;
}

host::Pipeline pipeline_on(const CostGrid& map, const std::string& toml) {
  return host::Pipeline(host::Config::parse(toml).with_map(map), [](const std::string&) {});
}

/// Empty if the body stays off the blocked cells all along the played curve.
std::string overlap_in(const TestVehicle& vehicle, const GridView& map, const Path& trajectory) {
  const Path played = Controller(trajectory).states(5);
  for (std::size_t i = 0; i < played.size(); ++i) {
    if (overlaps(vehicle, map, played[i])) return fmt::format("an overlap on step {}", i / 5);
  }
  return "";
}

TEST_CASE("a car's cubics keep the limits on yaw, and its body off the wall") {
  const auto [given, on_yaw] =
      GENERATE(table<std::string, double>({{"2", no_limit}, {"[2, 2, 2]", 2}}));
  const TestVehicle car{"car", truck, 1, true};
  const CostGrid map = hall();
  const host::Result result =
      pipeline_on(map,
                  "planner = 'hybrid_astar'\nstage = [{plugin = 'retime', max_velocity = [1.5, "
                  "1.5, 1], max_acceleration = " +
                      given + "}]\n" + car.toml())
          .plan({State{1.3, 1.4, -1.3}, State{7.3, 1.6, 0.5}});
  REQUIRE(result.message == no_fault);
  CHECK(
      Controller(result.path).fault({{{1.5, 1.5, 1}, {2, 2, on_yaw}, State(3, no_limit)}}, true) ==
      no_fault);
  CHECK(overlap_in(car, map.view(), result.path) == no_fault);
}

TEST_CASE("a vehicle slows where its curvature changes only for a tight limit of yaw's own") {
  const auto slowest_in_mid_trip = [](const char* acceleration) {
    const Path path =
        pipeline_on(hall(), fmt::format("planner = 'hybrid_astar'\nstage = [{{plugin = 'retime', "
                                        "max_velocity = 0.5, max_acceleration = {}}}]\n{}",
                                        acceleration, TestVehicle{"", truck, 1.5}.toml()))
            .plan({State{1.5, 1, 1.5}, State{8, 5, 0}})
            .path;
    double slowest = no_limit;
    for (std::size_t i = 0; i < path.size(); ++i) {
      if (path.times[i] > 1 && path.times[i] < path.times.back() - 1)
        slowest = std::min(slowest, std::hypot(path.velocities[3 * i], path.velocities[3 * i + 1]));
    }
    return slowest;
  };
  CHECK(slowest_in_mid_trip("[2, 2, 1]") < 0.05);
  CHECK(slowest_in_mid_trip("[2, 2, 100]") == Approx(0.5));
  CHECK(slowest_in_mid_trip("2") == Approx(0.5));
}

TEST_CASE("a vehicle's timing is the same when the planner has used all the time") {
  const auto map = std::make_shared<CostGrid>(hall());
  const std::string robot = TestVehicle{"", truck, 1.5}.toml();
  const Path path = pipeline_on(*map, "planner = 'hybrid_astar'\n" + robot)
                        .plan({State{1.5, 1, 1.5}, State{8, 5, 0}})
                        .path;
  Plugins plugins(map, robot);
  const auto retime = plugins.create("stage", "plugin = 'retime'").find<Stage>();
  CHECK(retime->improve(path, Probe(0).context()).times ==
        retime->improve(path, Probe().context()).times);
}

TEST_CASE("six hundred seeded trips of vehicles keep their limits and stay free", "[slow]") {
  const std::vector<Point> cart{{0.6, 0.25}, {-0.2, 0.25}, {-0.2, -0.25}, {0.6, -0.25}};
  const std::vector<TestVehicle> kinds{{"car", cart, 0.8, true},
                                       {"forwards only", cart, 0.4},
                                       {"on the spot", cart},
                                       {"on the spot, with reverse", cart, 0, true},
                                       {"holonomic", cart, 0, false, true}};
  const unsigned seed = GENERATE(range(0U, 150U));
  Dice dice(seed);
  const TestVehicle& vehicle = kinds[seed % kinds.size()];
  const double speed = dice.scale(0.3, 3);
  const double yaw_rate = dice.scale(0.3, 3);
  const double acceleration = dice.scale(0.3, 5);
  // With one number for all joints, a robot that steers may change its curvature at once.
  const double yaw_acceleration =
      !vehicle.holonomic && dice.chance(0.5) ? no_limit : dice.scale(0.5, 300);
  const std::string accelerations =
      yaw_acceleration == no_limit ? fmt::to_string(acceleration)
                                   : fmt::format("[{0}, {0}, {1}]", acceleration, yaw_acceleration);
  const double jerk = vehicle.holonomic && dice.chance(0.5) ? dice.scale(2, 100) : no_limit;
  const std::string toml = fmt::format(
      "planner = {{plugin = 'hybrid_astar', time_limit = 60}}\nstage = [{0}{{plugin = 'retime', "
      "max_velocity = [{1}, {1}, {2}], max_acceleration = {3}, time_step = {4}{5}{6}}}]\n",
      dice.one_of({"", "'shortcut', ", "{plugin = 'resample', spacing = 0.03}, "}), speed, yaw_rate,
      accelerations, dice.one_of({0.02, 0.1, 0.1, 1.0}),
      jerk < no_limit ? fmt::format(", max_jerk = {}", jerk) : "",
      vehicle.holonomic ? dice.one_of({"", ", rate = 20"}) : "");
  const CostGrid map = hall();
  host::Pipeline pipeline = pipeline_on(map, toml + vehicle.toml());
  for (int i = 0; i < 4; ++i) {
    const auto pose = [&](double x) {
      return State{dice.between(x, x + 1.2), dice.between(1.8, 4.2), dice.between(-3.1, 3.1)};
    };
    const host::Result result = pipeline.plan({pose(1.8), pose(i == 0 ? 1.8 : 7)});
    CAPTURE(vehicle.name, toml, i);
    REQUIRE(result.message == no_fault);
    REQUIRE(Controller(result.path)
                .fault({{{speed, speed, yaw_rate},
                         {acceleration, acceleration, yaw_acceleration},
                         State(3, jerk)}},
                       true) == no_fault);
    REQUIRE(overlap_in(vehicle, map.view(), result.path) == no_fault);
  }
}

TEST_CASE("three hundred seeded trips of a disc keep their limits and stay free", "[slow]") {
  Dice dice(GENERATE(range(0U, 100U)));
  // A map in UTM coordinates leaves few digits for the differences between states.
  const Point origin = dice.chance(0.2) ? Point{500000, 5200000} : Point{};
  CostGrid map = hall(origin);
  for (int post = 0; post < 30; ++post) {
    const Cell cell{static_cast<int>(dice.between(30, 170)),
                    static_cast<int>(dice.between(0, 115))};
    map.set({cell.x, cell.y, cell.x + 4, cell.y + 4}, dice.chance(0.8) ? blocked : 3);
  }
  const double speed = dice.scale(0.2, 3);
  const double acceleration = dice.scale(0.3, 10);
  const double jerk = dice.chance(0.5) ? no_limit : acceleration * dice.scale(2, 50);
  const std::string toml = fmt::format(
      "planner = {{plugin = '{}', time_limit = 60}}\nstage = [{}{{plugin = 'retime', max_velocity "
      "= {}, max_acceleration = {}{}{}}}]\n",
      dice.one_of({"grid_search", "cfa_star", "field_dstar"}),
      dice.one_of({"", "'shortcut', ", "'shortcut', 'smooth', "}), speed, acceleration,
      jerk < no_limit ? fmt::format(", max_jerk = {}", jerk) : "",
      dice.one_of({"", "", ", blend = false", ", rate = 10"}));
  host::Pipeline pipeline = pipeline_on(map, toml);
  for (int i = 0; i < 3; ++i) {
    const auto place = [&](double x) {
      return State{origin.x + dice.between(x, x + 1), origin.y + dice.between(0.2, 5.8)};
    };
    const host::Result result = pipeline.plan({place(0.2), place(8.8)});
    CAPTURE(toml, i, origin.x);
    REQUIRE(result.message == no_fault);
    REQUIRE(Controller(result.path)
                .fault({State(2, speed), State(2, acceleration), State(2, jerk)}, true) ==
            no_fault);
    // A point may touch a blocked cell, so it is inside one only if no free cell is a hair away.
    const Path played = Controller(result.path).states(7);
    for (std::size_t k = 0; k < played.size(); ++k) {
      bool is_free = false;
      for (const double x : {-1e-7, 1e-7}) {
        for (const double y : {-1e-7, 1e-7}) {
          is_free |= map.view().is_free(
              {static_cast<int>(std::floor((played[k][0] - origin.x + x) / 0.05)),
               static_cast<int>(std::floor((played[k][1] - origin.y + y) / 0.05))});
        }
      }
      if (!is_free) FAIL("it is inside a blocked cell on step " << k / 7);
    }
  }
}

}  // namespace
}  // namespace vernier::test
