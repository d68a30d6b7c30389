#include <fmt/format.h>

#include "grid/fixtures.hpp"

namespace vernier::grid_test {
namespace {

std::string cfa_star(const std::string& keys = "") { return "plugin = 'cfa_star'\n" + keys; }

void hold_complete(unsigned first, unsigned past) {
  const std::vector<std::string> slots{"", "margin = 1", "coarse = 'dijkstra'\nfine = 'dijkstra'",
                                       "fine = 'astar'", "fine = 'dstar_lite'"};
  for (unsigned seed = first; seed < past; ++seed) {
    RandomMap map(seed, seed % 2 == 1);
    const int size = map.dice.chance(10) ? 100 : map.dice.between(1, 12);
    const std::string planner =
        cfa_star(fmt::format("block_size = {}\n{}", size, slots[seed % slots.size()]));
    CAPTURE(seed, planner);
    hold_against_dijkstra(map, planner, [&](double cost, double least) {
      CAPTURE(cost, least);
      REQUIRE((cost < blocked) == (least < blocked));
      REQUIRE(cost >= least * (1 - 1e-8));
      if (size == 100) REQUIRE(same_cost(cost, least));
    });
  }
}

/// The blocks of the top row are all free at size 4, but the wall hides inside one of them.
const test::Drawing hidden_wall{".....#......",  //
                                ".....#......",  //
                                ".....#......",  //
                                ".....#......",  //
                                ".....#......",  //
                                ".....#......",  //
                                ".....#......",  //
                                "............"};

}  // namespace

TEST_CASE("cfa_star finds a path whenever dijkstra does at any block size") {
  hold_complete(0, 30);
}

TEST_CASE("cfa_star is complete on many more maps", "[slow]") { hold_complete(30, 500); }

TEST_CASE("cfa_star stays near the least cost as maps change") {
  for (const bool weighted : {false, true}) {
    double found = 0;
    double best = 0;
    for (unsigned seed = 0; seed < 15; ++seed) {
      RandomMap map(seed, weighted);
      hold_against_dijkstra(map, cfa_star(), [&](double cost, double least) {
        if (least == blocked) return;
        found += cost;
        best += least;
      });
    }
    CHECK(best > 1000);
    CHECK(found < 1.02 * best);
  }
}

TEST_CASE("cfa_star's landmarks follow a door that opens and shuts") {
  const auto grid = test::draw_grid(test::Drawing(200, std::string(200, '.')));
  grid->set({100, 0, 104, 180}, blocked);
  test::Plugins plugins(grid);
  const CellPlanner planner(plugins, cfa_star());
  const CellPlanner reference(plugins, searching_with("'dijkstra'"));
  for (const float door : {1.0F, blocked, 1.0F}) {
    grid->set({100, 60, 104, 72}, door);
    plugins.update();
    for (const Cell goal : {Cell{190, 5}, Cell{110, 100}, Cell{190, 150}}) {
      CAPTURE(door, goal.y);
      const test::Probe probe;
      REQUIRE(planner.plan({10, 10}, goal, probe.context()));
      CHECK(planner.cost({10, 10}, goal) <= 1.01 * reference.cost({10, 10}, goal));
      // Without landmarks, the search would flood the 1,250 blocks on the start's side of the wall.
      if (door < blocked) CHECK(probe.stat("coarse_expansions") < 400);
    }
  }
}

TEST_CASE("The paper's mode returns only true paths with any coarse searcher") {
  int solved = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    RandomMap map(seed, seed % 4 == 1);
    const int size = 1 + static_cast<int>(seed % 3);
    const std::string keys = fmt::format("mode = 'paper'\nblock_size = {}\ncoarse = '{}'", size,
                                         seed % 2 == 0 ? "jps" : "astar");
    hold_against_dijkstra(map, cfa_star(keys), [&](double cost, double least) {
      REQUIRE(cost >= least * (1 - 1e-8));
      if (size == 1) REQUIRE(same_cost(cost, least));
      solved += cost < blocked ? 1 : 0;
    });
  }
  CHECK(solved > 100);
}

TEST_CASE("A wall inside a block defeats the paper's mode but not the default") {
  const test::TempDir folder;
  const host::Query query{State{0, 0}, State{11, 0}};
  const host::Config config = drawn_config(folder, hidden_wall, cfa_star("block_size = 4"));
  const host::Result paper = host::Pipeline(config.with("planner.mode=paper")).plan(query);
  CHECK(paper.status == Status::no_path);
  CHECK_THAT(paper.message, Mentions("augmented block path"));
  CHECK_THAT(paper.message, Mentions("mode = \"default\""));
  CHECK(host::Pipeline(config.with("planner.mode=default")).plan(query).length ==
        Approx(7 + 9 * std::sqrt(2)));
}

TEST_CASE("cfa_star drops a diagonal link when an edit beside it blocks the move") {
  // The two walls meet at the corner between the blocks of (19, 19) and (20, 20).
  const auto grid = test::draw_grid(test::Drawing(40, std::string(40, '.')));
  test::Plugins plugins(grid);
  const CellPlanner planner(plugins, cfa_star());
  grid->set({20, 0, 24, 20}, blocked);
  grid->set({16, 20, 20, 36}, blocked);
  for (int query = 0; query < 2; ++query) {
    CHECK(planner.cost({10, 10}, {30, 30}) ==
          Approx(CellPlanner(plugins, searching_with("'dijkstra'")).cost({10, 10}, {30, 30})));
  }
  // As in a drive, a few blocks at a time.
  Cell here{10, 10};
  for (int legs = 0; here != Cell{30, 30}; ++legs) {
    REQUIRE(legs < 20);
    const auto path = planner.plan(here, {30, 30}, test::Probe().context(), 8);
    const GridPoint end = grid->frame().to_grid(to_point(path.value().back()));
    here = {static_cast<int>(end.x), static_cast<int>(end.y)};
  }
}

TEST_CASE("The paper's block size is the radius in cells plus one") {
  test::Plugins plugins(test::draw_grid(test::Drawing(40, std::string(40, '.'))),
                        "robot.radius = 4");
  const test::Probe probe;
  CellPlanner(plugins, cfa_star("mode = 'paper'\nfine = 'astar'"))
      .plan({0, 0}, {39, 0}, probe.context());
  // All but the last of 8 blocks, and then of 40 cells.
  CHECK(probe.stat("expansions") == 7 + 39);
}

TEST_CASE("cfa_star refuses a coarse searcher that cannot search its graph") {
  test::Plugins plugins(test::draw_grid({"."}));
  CHECK_THROWS_WITH(CellPlanner(plugins, cfa_star("coarse = 'jps'")),
                    Mentions("'jps' does not search graphs"));
}

TEST_CASE(
    "Partial refinement stops past the horizon and arrives even with a greedy coarse search") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    RandomMap map(seed, seed % 2 == 1);
    test::Plugins plugins(map.grid);
    const CellPlanner planner(plugins, cfa_star("coarse = { plugin = 'astar', weight = 50 }"));
    auto here = map.dice.free_cell(map.grid->view());
    const auto goal = map.dice.free_cell(map.grid->view());
    if (!here || !goal || planner.cost(*here, *goal) == blocked) continue;
    for (int legs = 0; *here != *goal; ++legs) {
      REQUIRE(legs < 100);
      const auto path = planner.plan(*here, *goal, test::Probe().context(), 2);
      const GridPoint end = map.grid->frame().to_grid(to_point(path.value().back()));
      here = Cell{static_cast<int>(end.x), static_cast<int>(end.y)};
    }
  }

  test::Plugins plugins(test::draw_grid({std::string(100, '.')}));
  for (const char* mode : {"", "mode = 'paper'\nblock_size = 4"}) {
    const auto path =
        CellPlanner(plugins, cfa_star(mode)).plan({3, 0}, {99, 0}, test::Probe().context(), 20);
    CHECK(path.value().back()[0] >= 23);
    CHECK(path.value().back()[0] <= 33);
  }
}

TEST_CASE("An update that the deadline cuts short is finished by the next query") {
  const auto grid = test::draw_grid(test::Drawing(200, std::string(8, '.')));
  test::Plugins plugins(grid);
  const CellPlanner planner(plugins, cfa_star("block_size = 2"));
  grid->set({3, 0, 4, 199}, blocked);
  CHECK_THROWS_AS(planner.plan({2, 0}, {4, 0}, test::Probe(1e-9).context()), Error);
  CHECK(planner.cost({2, 0}, {4, 0}) == Approx(400));
}

TEST_CASE("Landmarks are placed again once a changed map has stayed still") {
  const auto grid = test::draw_grid(test::Drawing(40, std::string(40, '.')));
  test::Plugins plugins(grid);
  const CellPlanner planner(plugins, cfa_star());
  const auto effort = [&] {
    const test::Probe probe;
    planner.plan({18, 0}, {22, 0}, probe.context());
    return probe.stat("coarse_expansions");
  };
  grid->set({20, 0, 21, 36}, blocked);
  const double unguided = effort();
  for (int query = 0; query < 50; ++query) effort();
  CHECK(effort() < unguided / 2);
}

TEST_CASE("The office example is planned and driven") {
  const host::Config config = host::Config::load(test::source_file("configs/office.toml"));
  const host::Query query{State{1, 2}, State{60.5, 18}};
  const host::Result planned = host::Pipeline(config).plan(query);
  CHECK(planned.length == Approx(69).margin(1));
  CHECK(host::Simulation(config).drive({query.start, State{10, 7}}).solved());
}

}  // namespace vernier::grid_test
