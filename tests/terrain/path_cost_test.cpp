// No cost-aware planner loses a path, or is over 10% above the 8-connected optimum by default.
#include "hard_maps.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

const std::string cfa_star = "plugin = 'cfa_star'\n";

const std::vector<std::string> exact_planners{
    astar, dstar_lite, "plugin = 'grid_search'\nsearcher = 'dijkstra'\n",
    "plugin = 'grid_search'\nsearcher = { plugin = 'jps', weighted = 'astar' }\n"};

/// '.' costs 1, 'X' costs `high`, and '#' is blocked.
std::shared_ptr<CostGrid> two_cost_grid(const test::Drawing& rows, float high) {
  auto grid = level_grid(
      {.width = static_cast<int>(rows[0].size()), .height = static_cast<int>(rows.size())});
  for (int y = 0; y < grid->frame().height; ++y) {
    for (int x = 0; x < grid->frame().width; ++x) {
      if (rows[y][x] != '.') grid->set(box_of({x, y}), rows[y][x] == 'X' ? high : blocked);
    }
  }
  return grid;
}

double optimum_between(const Grid& grid, Cell start, Cell goal) {
  return least_costs_from(grid.view(), start)[grid.frame().index(goal)];
}

/// 50 queries on each map. Returns how many had a path.
int require_within(double ratio, const std::vector<std::string>& tomls, int maps, int side,
                   const std::vector<float>& high_costs) {
  int solvable = 0;
  for (int seed = 0; seed < maps; ++seed) {
    const float high = high_costs[seed % high_costs.size()];
    HardMap map(seed, side, high);
    compare_with_optimum(map, tomls, 10, [&](std::size_t planner, double cost, double optimum) {
      CAPTURE(seed, high, tomls[planner], cost, optimum);
      REQUIRE((cost == no_route) == (optimum == no_route));
      REQUIRE(cost <= ratio * optimum);
      solvable += planner == 0 && optimum < no_route ? 1 : 0;
    });
  }
  return solvable;
}

/// The start, (17, 6), is in an expensive cell with a cheap one on a single side.
const test::Drawing expensive_start{"..XXXX.X.....X.XX....X",  //
                                    ".X.....XX..X.X..X.XX..",  //
                                    ".....X..X........X.XX.",  //
                                    "..XXXX.XX....XX.XX.XXX",  //
                                    "X.XX..XXXX....X.X.XXXX",  //
                                    "X..X..XXXX.......XXX..",  //
                                    "..XX..XX..XXX...XX..XX",  //
                                    "..XXX.......XXX..XXX..",  //
                                    "...X.X.X.X....X.XXX...",  //
                                    "...XX.X.......X.XX.X.X",  //
                                    ".XXXX.XX....XX.XXXX.X.",  //
                                    "..XXX.XX.X...XX....X.X",  //
                                    ".XXXX.........X.X.XX..",  //
                                    ".XXX..X......XX.XX..X.",  //
                                    "...XX...X.X..X.......X",  //
                                    "X.XX....XX.X.X.XX.X..X",  //
                                    "X....X.XX..X..........",  //
                                    "X..XX.X..X...XX.XX...."};

const test::Drawing random_costs{".................XXXX.XXX..X...X.X...XXX.X..",  //
                                 ".XX.XX....X.X.....X.X...X...X....X...X..XX.X",  //
                                 ".XXXX.X.........X..XX.XXX.X...XXX..X...X..X.",  //
                                 "X.X.X..XX.X...XXX.XX......XX.........X.X...X",  //
                                 ".X.X..........XXXX.XXXXXX.....X..X.....XXX..",  //
                                 "X....X.....X...X.X.X.X...X.X.X..X.X.....XX.X",  //
                                 "..X..X..X.XX.X...X...X..........XXX.XX..X...",  //
                                 "X..XX.X.X..XXXXXX.X...X.X....XX..XXX...X.XX.",  //
                                 ".X..XX..X......XX.XX..XX.XXX.X....XXXXXX..X.",  //
                                 "..X....X...X.X....X....XX..XX.X....X..X..XXX",  //
                                 ".XXX.XX..X...X.X.......X..XX..X.XX...X..X.X.",  //
                                 "X.XX..X..X..XXX..XXX...X...X.X...X.....XX...",  //
                                 "....X.XX.X..X..X...X.XX....X.X.X..XX..X....X",  //
                                 "..X...XXX.XX.X...X.X.X.X...X...XXX.XX....XX.",  //
                                 ".X...XXXX......X.X.XX.X...X..X.XXX.XX...X..X",  //
                                 "X.XXXX.XXX.X.XXX..X.X.X.X.X.X...X.XX.X.XXX..",  //
                                 "X.X..X.XX.X..X.X..XX..XX.....X..XXXXXXX..X..",  //
                                 ".X.XXX..XX..X..X.X.X.....XXX.....XX.X..X....",  //
                                 ".X..XX..XXX.XX..XXXX.XXX.X.X..XX..XX.....X..",  //
                                 "..XXX...X...XXX..............X.XXX....X....X"};

}  // namespace

TEST_CASE("Approximate planners are within a tenth of the optimum on hard maps") {
  require_within(1.1, {cfa_star, uniform, multires}, 12, 30, {255, 1000, blocked});
}

TEST_CASE("Approximate planners are within a tenth of the optimum in 5000 queries", "[slow]") {
  CHECK(require_within(1.1, {cfa_star, uniform, multires}, 120, 48, {255, 1000}) > 5000);
  CHECK(require_within(1.1, {cfa_star, uniform, multires}, 60, 48, {blocked, 3, 10}) > 2000);
}

TEST_CASE("cfa_star is within a tenth of the optimum on paths of many blocks", "[slow]") {
  require_within(1.1, {cfa_star}, 20, 220, {255, 1000, blocked, 4});
}

TEST_CASE("Exact searchers give the optimum in 5000 queries on hard maps", "[slow]") {
  CHECK(require_within(1 + 1e-8, exact_planners, 120, 36, {255, 1000, blocked}) > 5000);
}

TEST_CASE("rta_star loses no path on hard maps", "[slow]") {
  HardMap map(1, 20, 255);
  compare_with_optimum(map, {"plugin = 'grid_search'\nsearcher = 'rta_star'\n"}, 10,
                       [](std::size_t, double cost, double optimum) {
                         REQUIRE((cost == no_route) == (optimum == no_route));
                       });
}

TEST_CASE("cfa_star finds the cheap way among random costs of 1 and 255") {
  Rig rig(two_cost_grid(random_costs, 255));
  const Cell start{4, 17};
  const Cell goal{36, 7};
  CHECK(rig.cost(*rig.planner(cfa_star), centre(start), centre(goal)) ==
        Approx(optimum_between(rig.grid(), start, goal)));
}

TEST_CASE("cfa_star goes round a thin expensive wall that lies inside its blocks") {
  // Each block's most central cheap cell is on the wall's far side, where the goal is.
  Rig rig(level_grid({.width = 24, .height = 60}));
  rig.set({9, 0, 10, 56}, 1000);
  const Cell start{8, 2};
  const Cell goal{20, 2};
  const double optimum = optimum_between(rig.grid(), start, goal);
  CHECK(optimum < 150);
  const auto planner = rig.planner(cfa_star);
  CHECK(rig.cost(*planner, centre(start), centre(goal)) == Approx(optimum));
  // Nor does a drive set off through the wall.
  CHECK(rig.cost(rig.plan(*planner, centre(start), centre(goal), test::Probe().context(), 2)) <
        150);
}

TEST_CASE("cfa_star keeps to its corridor on long paths over smooth costs") {
  Rig rig(level_grid({.width = 300, .height = 60}));
  for (int x = 0; x < 300; ++x)
    rig.set({x, 0, x + 1, 60}, 2 + std::sin(static_cast<float>(x) / 20));
  rig.set({150, 0, 152, 50}, blocked);
  rig.set(box_of({20, 50}), 1000);
  const test::Probe probe;
  CHECK(rig.cost(rig.plan(*rig.planner(cfa_star), {2.5, 2.5}, {297.5, 9.5}, probe.context())) <=
        1.02 * optimum_between(rig.grid(), {2, 2}, {297, 9}));
  CHECK(probe.stat("full_searches") == 0);
}

TEST_CASE("Field D* leaves an expensive cell by its cheap side in either direction") {
  Rig rig(two_cost_grid(expensive_start, 255));
  const GridPoint inside = centre({17, 6});
  const GridPoint outside = centre({5, 10});
  CHECK(optimum_between(rig.grid(), {17, 6}, {5, 10}) == Approx(150.9).margin(0.05));
  for (const std::string& toml : {uniform, multires}) {
    INFO(toml);
    const auto planner = rig.planner(toml);
    CHECK(rig.cost(*planner, inside, outside) == Approx(149).margin(0.2));
    CHECK(rig.cost(*planner, outside, inside) == Approx(149).margin(0.2));
    // The first leg of a drive, which is not compared with the 8-connected path.
    CHECK(rig.cost(rig.plan(*planner, inside, outside, test::Probe().context(), 1)) < 145);
  }
}

TEST_CASE("Merged cells around an expensive goal do not hide the cheapest way to it") {
  HardMap map(40483, 24, 1000);
  Rig rig(map.grid());
  REQUIRE(rig.grid().view().cost({9, 14}) == 1000);
  CHECK(rig.cost(*rig.planner(multires), {6.5, 0.5}, {9.5, 14.5}) <=
        1.05 * optimum_between(rig.grid(), {6, 0}, {9, 14}));
}

}  // namespace vernier::terrain
