// The room that a floor robot is given: the measure by edges, the inflation cost and unknown cells.
#include <numbers>

#include "grid/floor.hpp"

namespace vernier::grid_test {
namespace {

const std::string by_edges = "checker.measure = 'edges'\n";
const std::string nav2_inflation =
    "robot.radius = 0.22\nchecker.inflation_radius = 0.7\nchecker.cost_scaling_factor = 3\n";

/// By the definition in the docs, one pair of cells at a time.
float cost_by_definition(const GridView& map, Cell cell, bool edges, double radius, double reach) {
  double least = blocked;
  for (int y = 0; y < map.frame.height; ++y) {
    for (int x = 0; x < map.frame.width; ++x) {
      const auto steps = [&](int offset) {
        return std::max(std::abs(offset) - (edges ? 1 : 0), 0);
      };
      if (!map.is_free({x, y}))
        least = std::min(least, std::hypot(steps(x - cell.x) * map.frame.cell_width(),
                                           steps(y - cell.y) * map.frame.cell_height()));
    }
  }
  if (least <= radius + 1e-9) return blocked;
  return map.cost(cell) +
         (least <= reach + 1e-9 ? static_cast<float>(2.5 * std::exp(-0.7 * (least - radius))) : 0);
}

TEST_CASE("Both measures and the inflation cost follow their definition after every edit") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    RandomMap map(seed, seed % 3 == 0, 24);
    const bool edges = seed % 2 == 0;
    const double radius = map.dice.between(1, 8) / 4.0;
    const double reach = radius + map.dice.between(1, 24) / 4.0;
    CAPTURE(seed, radius, reach);
    test::Plugins plugins(
        map.grid,
        fmt::format("{}robot.radius = {}\nchecker.inflation_radius = "
                    "{}\nchecker.cost_scaling_factor = 0.7\nchecker.inflation_weight = 2.5",
                    edges ? by_edges : "", radius, reach));
    const auto inflated = plugins.checker().find<Grid>();
    for (int round = 0; round < 4; ++round) {
      const GridView view = inflated->view();
      for (int y = 0; y < view.frame.height; ++y) {
        for (int x = 0; x < view.frame.width; ++x) {
          const float expected = cost_by_definition(map.grid->view(), {x, y}, edges, radius, reach);
          const float cost = view.cost({x, y});
          if (cost != expected) REQUIRE(cost == Approx(expected).epsilon(1e-6));
          if (cost < blocked && cost > inflated->state().max_cost)
            FAIL("the grid's bound is too low");
        }
      }
      map.edit();
      plugins.update();
    }
  }
}

TEST_CASE("With edges, no planner or stage lets the disc meet a blocked cell") {
  const std::string planner =
      GENERATE("grid_search", "cfa_star", "field_dstar", "multires_field_dstar");
  const std::string stages =
      GENERATE("", "stage = [{ plugin = 'shortcut' }, { plugin = 'smooth' }]\n");
  int paths = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    const Frame frame{.width = 60,
                      .height = 50,
                      .step_x = 0.1,
                      .step_y = seed % 3 == 0 ? 0.07 : 0.1,
                      .yaw = 0.3 * (seed % 2)};
    CostGrid map(frame, std::vector<float>(frame.cell_count(), 1));
    for (int i = 0; i < 14; ++i) map.set(dice.box(frame, 6), blocked);
    const double radius = dice.between(1, 30) / 100.0;
    CAPTURE(planner, stages, seed, radius);
    host::Pipeline pipeline(
        host::Config::parse(fmt::format("{}{}planner.plugin = '{}'\nrobot.radius = {}", stages,
                                        by_edges, planner, radius))
            .with_map(map));
    const auto anywhere = [&] {
      return frame.to_world(GridPoint{dice.below(6000) / 100.0, dice.below(5000) / 100.0});
    };
    for (int query = 0; query < 10; ++query) {
      const host::Result result = pipeline.plan(between(anywhere(), anywhere()));
      REQUIRE(result.status != Status::invalid_path);
      if (!result.solved()) continue;
      ++paths;
      REQUIRE(test::least_clearance(map.view(), result.path, 1) > radius);
    }
  }
  CHECK(paths > 40);
}

TEST_CASE("With edges, a gap with three cells to spare is passed at any angle") {
  constexpr int side = 60;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const double radius = dice.between(20, 700) / 100.0;
    const double angle = dice.below(3600) * std::numbers::pi / 1800;
    const Point middle{30 + dice.below(100) / 100.0, 30 + dice.below(100) / 100.0};
    const auto across = [&](double x, double y) {
      return (y - middle.y) * std::cos(angle) - (x - middle.x) * std::sin(angle);
    };
    // A wall across the map, with a straight passage through it. No blocked cell reaches into the
    // passage.
    std::vector<float> costs;
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const double along =
            (x + 0.5 - middle.x) * std::cos(angle) + (y + 0.5 - middle.y) * std::sin(angle);
        const double off = std::abs(across(x + 0.5, y + 0.5)) -
                           (std::abs(std::cos(angle)) + std::abs(std::sin(angle))) / 2;
        costs.push_back(std::abs(along) < 8 && off >= radius + 1.5 ? blocked : 1);
      }
    }
    CAPTURE(seed, radius, angle);
    host::Pipeline pipeline(
        host::Config::parse(
            fmt::format("{}planner.plugin = 'cfa_star'\nrobot.radius = {}", by_edges, radius))
            .with_map({{side, side}, costs}));
    const auto end = [&](double along) {
      return Point{middle.x + along * std::cos(angle), middle.y + along * std::sin(angle)};
    };
    CHECK(pipeline.plan(between(end(-22), end(22))).solved());
  }
}

TEST_CASE("A robot wider than a door is stopped by edges, and told of the overlap without") {
  Floor floor(40, 20, 0.1);
  floor.paint({20, 0, 21, 20}, Floor::wall);
  floor.paint({20, 8, 21, 13}, Floor::open);
  const std::string robot =
      "robot.radius = 0.29\nquery = { start = [0.8, 0.6], goal = [3.3, 1.5] }\n";
  const host::Query query = between({0.8, 0.6}, {3.3, 1.5});
  CHECK(floor.pipeline(robot + by_edges).plan(query).status == Status::no_path);
  CHECK(floor.pipeline(robot).plan(query).solved());
  // The nearest cell that is left free is 3 cells from an obstacle by centres, and 2 by edges.
  const std::string config = floor.write("config.toml", floor.config_text(robot));
  for (const char* command : {"check", "plan", "plan --isolate"}) {
    CHECK_THAT(test::shell(fmt::format("vernier {} '{}'", command, config)).out,
               Mentions("may overlap blocked cells by up to 0.09"));
  }
  CHECK_THAT(test::shell(fmt::format("vernier check '{}' --set checker.measure=edges", config)).out,
             !Mentions("overlap"));
}

TEST_CASE("The inflation cost keeps a path to the middle of a corridor, through its stages too") {
  Floor floor(100, 100, 0.05);
  floor.paint({0, 0, 100, 100}, Floor::wall);
  floor.paint({2, 2, 98, 40}, Floor::open);
  floor.paint({60, 2, 98, 98}, Floor::open);
  const host::Query query = between({0.8, 1.0}, {4.0, 4.2});
  CHECK(floor.least_clearance(solved(floor.pipeline("robot.radius = 0.22").plan(query)).path, 1) <
        0.25);
  for (const std::string stages :
       {"", "stage = [{ plugin = 'shortcut' }, { plugin = 'smooth' }]"}) {
    CHECK(floor.least_clearance(solved(floor.pipeline(nav2_inflation + stages).plan(query)).path,
                                1) > 0.6);
  }
}

TEST_CASE("An unknown speck is named when it closes a corridor, and need not close it") {
  Floor floor(60, 20, 0.05);
  floor.paint({0, 0, 60, 1}, Floor::wall);
  floor.paint({0, 19, 60, 20}, Floor::wall);
  floor.paint({30, 10, 31, 11}, Floor::unknown);
  const host::Query query = between({0.5, 0.5}, {2.5, 0.5});
  host::Pipeline inflated = floor.pipeline("robot.radius = 0.25");
  const host::Result closed = inflated.plan(query);
  CHECK(closed.status == Status::no_path);
  CHECK_THAT(closed.message, Mentions("only unknown cells (see map.unknown) are in the way") &&
                                 Mentions("checker.inflate_unknown = false"));
  CHECK_THAT(inflated.plan(between({0.5, 0.5}, {1.7, 0.5})).message,
             Mentions("of an unknown cell"));
  CHECK_THAT(inflated.plan(between({0.5, 0.5}, {1.52, 0.52})).message,
             Mentions("inside an unknown cell"));
  inflated.change({{2, 0}, {2.1, 1}});
  CHECK_THAT(inflated.plan(query).message, !Mentions("unknown"));

  host::Pipeline bare = floor.pipeline("robot.radius = 0.25\nchecker.inflate_unknown = false");
  test::walk(solved(bare.plan(between({0.5, 0.525}, {2.5, 0.525}))).path, 0.002,
             [](Point at, double) {
               REQUIRE(std::max(std::abs(at.x - 1.525), std::abs(at.y - 0.525)) > 0.025 - 1e-9);
             });
  // Once it is seen to be an obstacle, it is inflated.
  bare.change({{1.51, 0.51}, {1.54, 0.54}});
  CHECK(bare.plan(query).status == Status::no_path);
}

}  // namespace
}  // namespace vernier::grid_test
