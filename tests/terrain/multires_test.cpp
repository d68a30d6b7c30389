#include "rig.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

double cell_count(const Rig& rig, Planner& planner) {
  const test::Probe probe;
  REQUIRE(rig.plan(planner, {0.5, 0.5}, {39.5, 39.5}, probe.context()));
  return probe.stat("cells");
}

}  // namespace

TEST_CASE("in paper mode a block is whole or all fine cells and merges again") {
  Rig rig(level_grid({.width = 40, .height = 40}));
  const auto planner = rig.planner(multires + paper + "coarse_factor = 10");
  CHECK(cell_count(rig, *planner) == 16);
  rig.set(box_of({13, 27}), 3);
  CHECK(cell_count(rig, *planner) == 15 + 100);
  rig.set(box_of({13, 27}), 1);
  CHECK(cell_count(rig, *planner) == 16);
}

TEST_CASE("by default a block is halved only towards the cell that differs") {
  Rig rig(level_grid({.width = 40, .height = 40}));
  const auto planner = rig.planner(multires + "coarse_factor = 8");
  // Six cuts reach one cell of 64, and the start and the goal each have such a cell.
  CHECK(cell_count(rig, *planner) == 25 + 2 * 6);
  rig.set(box_of({13, 27}), 3);
  CHECK(cell_count(rig, *planner) == 25 + 3 * 6);
}

TEST_CASE("under a coarse prior half a square is cut into map cells at once and merges again") {
  Rig rig(level_prior({.width = 40, .height = 40}, 10));
  const auto planner = rig.planner(multires);
  const double unsensed = cell_count(rig, *planner);
  rig.set(box_of({13, 27}), 3);
  CHECK(cell_count(rig, *planner) == unsensed + 50);
  rig.set(box_of({13, 27}), 1);
  CHECK(cell_count(rig, *planner) == unsensed);
}

TEST_CASE("where no cell merges a path costs the same as on the uniform grid") {
  Rig rig(level_grid({.width = 30, .height = 24, .step_x = GENERATE(1.0, 0.6)}));
  Dice dice(3);
  for (int y = 0; y < 24; ++y) {
    for (int x = 0; x < 30; ++x)
      rig.set(box_of({x, y}),
              dice.below(12) == 0 ? blocked : static_cast<float>(std::exp(3 * dice.unit())));
  }
  const auto mesh = rig.planner(multires + paper + "coarse_factor = 6");
  const auto grid = rig.planner(uniform + paper);
  for (int query = 0; query < 50; ++query) {
    const GridPoint start = centre(dice.free_cell(rig.grid().view()));
    const GridPoint goal = centre(dice.free_cell(rig.grid().view()));
    CHECK(rig.cost(*mesh, start, goal) == Approx(rig.cost(*grid, start, goal)).epsilon(1e-9));
  }
}

TEST_CASE("a tolerance merges close costs but never hides an obstacle") {
  Rig rig(level_grid({.width = 40, .height = 40}));
  Dice dice(2);
  for (int i = 0; i < 500; ++i) rig.set(box_of(dice.cell(rig.grid().frame())), 1.05F);
  const std::string blocks = multires + paper + "coarse_factor = 10\n";
  CHECK(cell_count(rig, *rig.planner(blocks + "tolerance = 0.04")) == 1600);
  CHECK(cell_count(rig, *rig.planner(blocks + "tolerance = 0.06")) == 16);

  // A wall one cell thick, with a gap one cell wide.
  rig.set({0, 23, 40, 24}, blocked);
  const auto planner = rig.planner(multires + "tolerance = 100");
  CHECK(rig.cost(*planner, {5, 5}, {5, 35}) == no_route);
  rig.set(box_of({33, 23}), 1);
  CHECK(rig.cost(*planner, {5, 5}, {5, 35}) < 70);
}

TEST_CASE("a goal just inside a large dear cell is reached by the near side") {
  Rig rig(level_grid({.width = 64, .height = 32}));
  rig.set({32, 0, 64, 32}, 50);
  const auto planner = rig.planner(multires + "coarse_factor = 32");
  CHECK(rig.cost(*planner, {31.5, 2}, {32.5, 16.5}) < 15 + 26);
}

TEST_CASE("a coarsest cell may be larger than the map") {
  Rig rig({"..#..",  //
           "....."});
  CHECK(rig.cost(*rig.planner(multires + "coarse_factor = 256"), {0, 0}, {5, 0}) ==
        Approx(1 + 2 * std::sqrt(5)));
}

}  // namespace vernier::terrain
