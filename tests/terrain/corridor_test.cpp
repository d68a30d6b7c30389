// The corridor mode of multires_field_dstar, beside field_dstar on the whole map.
#include "hard_maps.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

std::shared_ptr<CostGrid> rolling_costs(int side) {
  const Frame frame{.width = side, .height = side - 7, .step_x = 0.8};
  std::vector<float> costs(frame.cell_count());
  for (int y = 0; y < frame.height; ++y) {
    for (int x = 0; x < frame.width; ++x) {
      const double level = std::sin(x / 23.0 + 2 * std::sin(y / 41.0)) * std::cos(y / 17.0) +
                           0.4 * std::sin(x / 3.1) * std::sin(y / 4.3 + x / 29.0);
      costs[frame.index({x, y})] =
          level > 1.05 ? blocked : static_cast<float>(1 + 3 * std::abs(level));
    }
  }
  return std::make_shared<CostGrid>(frame, std::move(costs));
}

TEST_CASE("a corridor loses no path on hard maps, and its repairs lose none") {
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    INFO("seed " << seed);
    HardMap map(seed, seed % 5 == 0 ? 20 : 110, std::array{blocked, 9.0F, 1000.0F}[seed % 3]);
    double reference = 0;
    compare_with_optimum(map, {uniform, corridor}, 4,
                         [&](std::size_t i, double cost, double optimum) {
                           if (i == 0) reference = cost;
                           CHECK((cost < no_route) == (optimum < no_route));
                           CHECK(cost <= 1.05 * reference);
                         });
  }
}

TEST_CASE("a corridor is within 1% of field_dstar, with nodes only near the route") {
  Rig rig(rolling_costs(600));
  const auto reference = rig.planner(uniform);
  Dice dice(1);
  for (int i = 0; i < 8; ++i) {
    const GridPoint start = centre(dice.free_cell(rig.grid().view()));
    const GridPoint goal = centre(dice.free_cell(rig.grid().view()));
    const test::Probe probe;
    const double cost = rig.cost(rig.plan(*rig.planner(corridor), start, goal, probe.context()));
    CHECK(cost <= 1.01 * rig.cost(*reference, start, goal));
    CHECK(probe.stat("cells") < 15000);
  }
}

TEST_CASE("a corridor finds the one gap in a thin wall, and the one bridge over a thin river") {
  Rig rig(level_grid({.width = 400, .height = 400}));
  const float cost = GENERATE(as<float>{}, INFINITY, 5000);
  rig.set({203, 0, 204, 400}, cost);
  rig.set(box_of({203, 371}), 1);
  const test::Probe probe;
  const auto path = rig.plan(*rig.planner(corridor), {150.5, 20.5}, {256.5, 20.5}, probe.context());
  CHECK(rig.cost(path) == Approx(2 * std::hypot(52.5, 350.5) + 1).epsilon(0.005));
  CHECK(probe.stat("cells") < 15000);
}

TEST_CASE("a corridor takes a thin road that is a long way round") {
  Rig rig(level_grid({.width = 400, .height = 400}));
  rig.set({0, 0, 400, 400}, 6);
  for (const Box road : {Box{20, 20, 21, 300}, {20, 299, 380, 300}, {379, 20, 380, 300}})
    rig.set(road, 1);
  CHECK(rig.cost(*rig.planner(corridor), {20.5, 20.5}, {379.5, 20.5}) < 2 * 279 + 359 + 1);
}

TEST_CASE("a corridor is repaired after a small change, and chosen again after a large one") {
  Rig rig(level_grid({.width = 600, .height = 300}));
  const auto planner = rig.planner(corridor);
  const auto plan = [&](const test::Probe& probe) {
    return rig.cost(rig.plan(*planner, {10.5, 150.5}, {590.5, 150.5}, probe.context()));
  };
  const std::array<test::Probe, 4> probes;
  CHECK(plan(probes[0]) == Approx(580));
  rig.set({20, 149, 23, 152}, blocked);
  CHECK(plan(probes[1]) < 581);
  CHECK(probes[1].stat("corridors") == 0);
  CHECK(probes[1].stat("expansions") < probes[0].stat("expansions") / 5);

  rig.set({300, 0, 301, 290}, blocked);
  CHECK(plan(probes[2]) == Approx(2 * std::hypot(289.5, 139.5) + 1).epsilon(0.005));
  rig.set({300, 100, 301, 101}, 1);
  CHECK(plan(probes[3]) == Approx(2 * std::hypot(289.5, 49.5) + 1).epsilon(0.005));
}

TEST_CASE("a corridor copes with a cost that swallows all others") {
  Rig rig(level_grid({.width = 90, .height = 90}));
  rig.set({70, 70, 80, 80}, 1e25F);
  const double cost = rig.cost(*rig.planner(corridor), {3.5, 3.5}, {75.5, 75.5});
  CHECK(cost == Approx(4.5e25).epsilon(0.05));
}

}  // namespace
}  // namespace vernier::terrain
