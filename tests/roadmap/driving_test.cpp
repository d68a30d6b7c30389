#include <random>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

const Drawing two_doors{".........#.........",  //
                        "...................",  //
                        ".........#.........",  //
                        ".........#.........",  //
                        ".........#.........",  //
                        ".........#.........",  //
                        ".........#.........",  //
                        "...................",  //
                        ".........#........."};
const host::Change shut_upper{{9, 1}, {9, 1}};
const host::Change shut_lower{{9, 7}, {9, 7}};

Drawing clutter(std::mt19937& random, unsigned speckles) {
  constexpr std::size_t side = 36;
  Drawing rows(side, std::string(side, '.'));
  for (unsigned i = 0; i < speckles; ++i) {
    const std::size_t at = random() % (side * side);
    rows[at / side][at % side] = '#';
  }
  return rows;
}

/// Drives between random points, which may lie on the borders of cells, and expects what a search
/// of the known map finds. Returns how many of the goals could be reached.
int drive_in_clutter(unsigned seed, const std::string& sensor) {
  std::mt19937 random(seed);
  int reached = 0;
  for (const auto& [radius, speckles] :
       {std::pair{0.0, 560U}, {1.0, 130U}, {1.5, 70U}, {2.9, 26U}}) {
    const DrawnWorld world(clutter(random, speckles));
    const std::string robot = fmt::format("[robot]\nradius = {}\n", radius);
    host::Pipeline known(world.config(robot, "grid_search"));
    host::Simulation driver(world.config(robot + "[sensor]\n" + sensor));
    const auto coordinate = [&] { return static_cast<double>(random() % 140) / 4; };
    for (int count = 0; count < 4;) {
      const host::Query query = trip({coordinate(), coordinate()}, {coordinate(), coordinate()});
      const Status expected = known.plan(query).status;
      if (expected != Status::ok && expected != Status::no_path) continue;
      const host::Result result = driver.drive(query);
      INFO("seed " << seed << ", radius " << radius << ": " << host::to_json(result));
      REQUIRE(result.status == expected);
      reached += result.solved() ? 1 : 0;
      ++count;
    }
  }
  return reached;
}

/// Drives between drawn points, and expects no step to be blocked. Returns how many trips arrived.
int drive_safely(host::Simulation& driver, int trips, const auto& coordinate) {
  int reached = 0;
  for (int count = 0; count < trips; ++count) {
    const host::Result result =
        driver.drive(trip({coordinate(), coordinate()}, {coordinate(), coordinate()}));
    INFO(result.message);
    REQUIRE(result.status != Status::invalid_path);
    reached += result.solved() ? 1 : 0;
  }
  return reached;
}

}  // namespace

TEST_CASE("it arrives exactly when the known map has a path") {
  CHECK(drive_in_clutter(0, "") > 0);
}

TEST_CASE("it arrives exactly when there is a path with any kind of sensor", "[slow]") {
  const std::string sensor = GENERATE("", "range = 6", "rays = 180", "noise = 0.01",
                                      "dropout = 0.1", "field_of_view = 100",
                                      "unit = [{ offset = [0.0, 0], field_of_view = 170 }, { "
                                      "heading = 180, field_of_view = 170 }]");
  INFO(sensor);
  int reached = 0;
  for (unsigned seed = 1; seed <= 4; ++seed) reached += drive_in_clutter(seed, sensor);
  CHECK(reached > 20);
  CHECK(reached < 64);
}

TEST_CASE("it keeps the room that a checker asks for between the edges of cells") {
  std::mt19937 random(2);
  const DrawnWorld world(clutter(random, 26));
  const std::string robot =
      fmt::format("[robot]\nradius = {}\n[checker]\nmeasure = 'edges'\n", GENERATE(0.4, 1.2, 1.5));
  host::Pipeline known(world.config(robot, "grid_search"));
  host::Simulation driver(world.config(robot));
  const auto coordinate = [&] { return static_cast<double>(random() % 36) + 0.5; };
  for (int reached = 0; reached < 8;) {
    const host::Query query = trip({coordinate(), coordinate()}, {coordinate(), coordinate()});
    const host::Result result = driver.drive(query);
    INFO(robot << result.message);
    REQUIRE(result.status == known.plan(query).status);
    reached += result.solved() ? 1 : 0;
  }
}

TEST_CASE("it steers into nothing where its radius covers more cells than the checker's edges") {
  std::mt19937 random(3);
  const DrawnWorld world(clutter(random, 5));
  host::Simulation driver(world.config("[robot]\nradius = 5\n[checker]\nmeasure = 'edges'\n"));
  const auto coordinate = [&] { return static_cast<double>(random() % 36) + 0.5; };
  CHECK(drive_safely(driver, 100, coordinate) > 10);
}

TEST_CASE("with units off the centre it steers into nothing") {
  const int field_of_view = GENERATE(200, 360);
  std::mt19937 random(1);
  const DrawnWorld world(clutter(random, 70));
  host::Simulation driver(world.config(fmt::format(R"(
      [robot]
      radius = 1.5
      [sensor]
      unit = [{{ offset = [1.4, 0], field_of_view = {0} }},
              {{ offset = [-1.4, 0], heading = 180, field_of_view = {0} }}])",
                                                   field_of_view)));
  const auto coordinate = [&] { return static_cast<double>(random() % 140) / 4; };
  CHECK(drive_safely(driver, 30, coordinate) > 3);
}

TEST_CASE("a doorway is passed if and only if the robot just fits") {
  Drawing rows(15, "..........#..........");
  for (const std::size_t y : {8, 9, 10, 11, 12}) rows[y][10] = '.';
  const DrawnWorld world(rows);
  const auto status = [&](double radius) {
    return host::Simulation(world.config(fmt::format("[robot]\nradius = {}", radius)))
        .drive(trip({2, 2}, {18, 2}))
        .status;
  };
  CHECK(status(2.99) == Status::ok);
  CHECK(status(3) == Status::no_path);
}

TEST_CASE("a goal that is sealed off ends in no_path") {
  const DrawnWorld world({"............",  //
                          "......###...",  //
                          ".....#...#..",  //
                          ".....#...#..",  //
                          "......###...",  //
                          "............"});
  for (const char* keys : {"", "mode = 'paper'", "[sensor]\nnoise = 0.01"}) {
    const host::Result result = host::Simulation(world.config(keys)).drive(trip({0, 0}, {7, 2}));
    INFO(keys << ": " << result.message);
    CHECK(result.status == Status::no_path);
    CHECK_THAT(result.message, Mentions("left to explore") || Mentions("no node to visit"));
  }
}

TEST_CASE("a goal at the start or beside it is reached directly") {
  const DrawnWorld world(two_doors);
  host::Simulation robot(world.config());
  for (const Point goal : {Point{3, 3}, {3.2, 3}, {4, 3}}) {
    const host::Result result = robot.drive(trip({3, 3}, goal));
    CHECK(result.solved());
    CHECK(result.length == Approx(goal.x - 3));
  }
}

TEST_CASE("links are dropped when a scan shows them blocked") {
  const DrawnWorld world(two_doors);
  const std::string file = world.folder().file("doors.graphml");
  const auto links_through_upper_door = [&] {
    const sensor_roadmap::Roadmap roadmap = load_roadmap(file).roadmap;
    int count = 0;
    for (const Node node : roadmap.nodes()) {
      if (roadmap[node].position != GridPoint{7.5, 1.5}) continue;
      for (const auto& link : roadmap.links(node)) count += roadmap[link.to].position.x > 9 ? 1 : 0;
    }
    return count;
  };
  host::Simulation robot(world.config("roadmap = 'doors.graphml'"));
  host::Query query = trip({7, 1}, {17, 1});
  REQUIRE(robot.drive(query).length < 11);
  REQUIRE(links_through_upper_door() > 0);

  query.changes = {shut_upper};
  const host::Result detour = robot.drive(query);
  CHECK(detour.solved());
  CHECK(detour.length > 15);
  CHECK(links_through_upper_door() == 0);
}

TEST_CASE("the paper's mode does not drive along a link that has been blocked") {
  const DrawnWorld world(two_doors);
  host::Simulation robot(world.config("mode = 'paper'"));
  host::Query query = trip({7, 1}, {17, 1});
  REQUIRE(robot.drive(query).solved());
  query.changes = {shut_upper, shut_lower};
  CHECK(robot.drive(query).status == Status::no_path);
}

TEST_CASE("the paper's mode grows a new tree through the cells of an old one") {
  const DrawnWorld world(Drawing(5, std::string(60, '.')));
  host::Simulation robot(world.config("mode = 'paper'"));
  REQUIRE(robot.drive(trip({25, 2}, {35, 2})).solved());
  CHECK(robot.drive(trip({1, 2}, {58, 2})).solved());
}

TEST_CASE("a door that was shut on an earlier trip is tried again before giving up") {
  const DrawnWorld world(two_doors);
  host::Simulation robot(world.config("[sensor]\nrange = 4"));
  host::Query query = trip({1, 4}, {17, 4});
  query.changes = {shut_upper, shut_lower};
  REQUIRE(robot.drive(query).status == Status::no_path);
  query.changes = {{shut_lower.from, shut_lower.to, 1}};
  CHECK(robot.drive(query).solved());
}

TEST_CASE("the roadmap stops growing where it is dense enough") {
  const DrawnWorld world(two_doors);
  host::Simulation robot(world.config());
  std::mt19937 random(2);
  const auto nodes_after = [&](int trips) {
    const auto up_to = [&](double most) {
      return most * static_cast<double>(random() % 1000) / 1000;
    };
    host::Result result;
    while (trips-- > 0) result = robot.drive(trip({up_to(8), up_to(8)}, {10 + up_to(8), up_to(8)}));
    return result.stats.at("nodes");
  };
  const double early = nodes_after(60);
  CHECK(nodes_after(120) < 1.5 * early);
}

TEST_CASE("a drive repeats for a seed") {
  const DrawnWorld world(two_doors);
  const auto route = [&] {
    return host::Simulation(world.config("[sensor]\nnoise = 0.02"))
        .drive(trip({1, 4}, {17, 4}))
        .path.values;
  };
  CHECK(route() == route());
}

TEST_CASE("settings that cannot work are refused with the cause") {
  const DrawnWorld world(two_doors);
  CHECK_THROWS_WITH(host::Simulation(world.config("min_radius = 3\nmax_radius = 2")),
                    Mentions("more than max_radius"));
  CHECK_THROWS_WITH(host::Simulation(world.config("searcher = 'astar'")), Mentions("realtime"));
  host::Simulation short_sighted(world.config("[robot]\nradius = 2\n[sensor]\nrange = 2"));
  CHECK_THAT(short_sighted.drive(trip({3, 3}, {15, 3})).message, Mentions("longer range"));
}

}  // namespace vernier::test
