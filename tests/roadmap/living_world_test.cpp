// The simulator as a real robot meets it: no grain, and people, doors and drift.
#include <cmath>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

/// Two rooms of 4 x 5 m, with a doorway from (4, 2) to (4, 3).
host::Config two_rooms(const std::string& toml, const std::string& planner = "sensor_roadmap") {
  const Frame frame{.width = 160, .height = 100, .step_x = 0.05, .step_y = 0.05};
  CostGrid grid(frame, std::vector<float>(frame.cell_count(), 1));
  grid.set({79, 0, 81, 40}, blocked);
  grid.set({79, 60, 81, 100}, blocked);
  return host::Config::parse(
             fmt::format("robot.radius = 0.22\n[planner]\nplugin = '{}'\n{}", planner, toml))
      .with_map(grid);
}

host::Result cross_rooms(const host::Config& config) {
  return host::Simulation(config).drive(trip({1, 1}, {7, 4}));
}

}  // namespace

TEST_CASE("a simulated robot drives just as one does through Navigation") {
  const host::Config config = two_rooms("[sensor]\nfield_of_view = 70");
  Plugins world(config);
  const auto sensor =
      world.create("sensor", "plugin = 'range_finder'\nfield_of_view = 70").find<Sensor>();
  host::Navigation navigation(
      host::Config::parse("robot.radius = 0.22\nplanner = 'sensor_roadmap'"));
  navigation.begin({7, 4});
  int steps = 0;
  double length = 0;
  for (Pose pose{1, 1, std::atan2(3, 6)}; Point{pose.x, pose.y} != Point{7, 4} && steps < 500;
       ++steps) {
    Scan scan = sensor->scan(pose, Probe().context());
    scan.grain = {};
    pose = navigation.step(scan).value();
    length += std::hypot(pose.x - scan.pose.x, pose.y - scan.pose.y);
  }
  const host::Result simulated = cross_rooms(config);
  CHECK(simulated.stats.at("steps") == steps);
  CHECK(simulated.length == Approx(length));
}

TEST_CASE("with patience a robot waits at a door, which then leaves no wall") {
  const std::string door =
      fmt::format("\n[sensor]\nfield_of_view = {}\n[[drive.door]]\nfrom = [4, 2]\nto = [4, 3]\n",
                  GENERATE(70, 360));
  CHECK(cross_rooms(two_rooms(door)).status == Status::no_path);
  const host::Result waited = cross_rooms(two_rooms("patience = 400" + door + "opens = 300"));
  CHECK(waited.solved());
  CHECK(waited.stats.at("steps") > 300);
}

TEST_CASE("a robot arrives among people, and a landmark makes up for drift") {
  for (int seed = 0; seed < 6; ++seed) {
    const host::Result result = cross_rooms(
        two_rooms("patience = 60\n[sensor]\nfield_of_view = 180\n[drive]\npeople = 4\ndrift = 0.03")
            .with(fmt::format("seed={}", seed)));
    INFO(result.message);
    REQUIRE(result.solved());
    const double miss = std::hypot(result.path.back()[0] - 7, result.path.back()[1] - 4);
    CHECK(miss > 0);
    CHECK(miss < 0.08);
    CHECK(result.stats.at("goal_offset") == Approx(miss));
  }
}

TEST_CASE(
    "a goal that is too tight for a real scanner is reached with an ideal one, and a warning") {
  const TempDir folder;
  const host::Config config =
      two_rooms(fmt::format("roadmap = '{}'", folder.file("rooms.graphml")));
  const host::Query tight = trip({1, 1}, {3.725, 1});
  std::string warnings;
  host::Simulation robot(config, [&](const std::string& text) { warnings += text; });
  CHECK(robot.drive(trip({1, 1}, {7, 4})).solved());
  CHECK(warnings.empty());
  CHECK(robot.drive(tight).solved());
  CHECK_THAT(warnings, Mentions("with a real scanner this trip fails"));
  CHECK(load_roadmap(folder.file("rooms.graphml")).roadmap.frame().step_x == 0.025);
  CHECK(host::Simulation(config.with("sensor.ideal=false")).drive(tight).status == Status::no_path);
}

TEST_CASE("people, doors and drift are refused for a planner on a grid") {
  CHECK_THROWS_WITH(host::Simulation(two_rooms("[drive]\npeople = 3", "grid_search")),
                    Mentions("navigator"));
}

}  // namespace vernier::test
