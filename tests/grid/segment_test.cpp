#include "grid/fixtures.hpp"

namespace vernier::grid_test {
namespace {

/// The least cost of the cells that hold the point (x, y) / unit, or `blocked` on a pinch.
float cost_at(const GridView& view, int x, int y, int unit) {
  const Cell cell{x / unit, y / unit};
  const int west = x % unit == 0 ? cell.x - 1 : cell.x;
  const int north = y % unit == 0 ? cell.y - 1 : cell.y;
  const float one_way[]{view.cost(cell), view.cost({west, north})};
  const float other_way[]{view.cost({west, cell.y}), view.cost({cell.x, north})};
  const auto pinches = [](const float* shut, const float* open) {
    return std::min(shut[0], shut[1]) == blocked && std::max(open[0], open[1]) < blocked;
  };
  if (pinches(one_way, other_way) || pinches(other_way, one_way)) return blocked;
  return std::min({one_way[0], one_way[1], other_way[0], other_way[1]});
}

/// In whole numbers, for ends given in quarters of a cell. Every grid line is met at an even step.
double mean_cost_by_steps(const GridView& view, Cell from, Cell to) {
  const int dx = to.x - from.x;
  const int dy = to.y - from.y;
  const int steps = 2 * std::max(std::abs(dx), 1) * std::max(std::abs(dy), 1);
  double sum = 0;
  for (int i = 0; i <= steps; ++i) {
    const float cost = cost_at(view, from.x * steps + i * dx, from.y * steps + i * dy, 4 * steps);
    if (cost == blocked) return blocked;
    if (i % 2 == 1) sum += cost;
  }
  return 2 * sum / steps;
}

}  // namespace

TEST_CASE("A segment's cost agrees with exact stepping on edges and corners too") {
  int free_count = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    RandomMap map(seed, true, 7);
    const test::Plugins plugins(map.grid);
    const auto checker = plugins.checker().find<Checker>();
    const test::Probe probe;
    const GridView view = map.grid->view();
    for (int trial = 0; trial < 100; ++trial) {
      const int grain = 1 << map.dice.below(3);
      const auto end = [&] {
        return Cell{map.dice.below(4 * view.frame.width / grain + 1) * grain,
                    map.dice.below(4 * view.frame.height / grain + 1) * grain};
      };
      const Cell a = end();
      const Cell b = end();
      const GridPoint from{a.x / 4.0, a.y / 4.0};
      const GridPoint to{b.x / 4.0, b.y / 4.0};
      const double mean = mean_cost_by_steps(view, a, b);
      const double expected = mean == blocked ? mean : mean * view.frame.length(from, to);
      const Point p = view.frame.to_world(from);
      const Point q = view.frame.to_world(to);
      const bool passed = checker->is_free(State{p.x, p.y}, State{q.x, q.y}, probe.context());
      if (!same_cost(segment_cost(view, from, to).cost, expected) || passed != (mean < blocked)) {
        FAIL("seed " << seed << ", trial " << trial);
      }
      free_count += passed ? 1 : 0;
    }
  }
  CHECK(free_count > 3000);
  CHECK(free_count < 12000);
}

TEST_CASE("A segment may graze a corner but not slip between two") {
  const auto grid = test::draw_grid({"..#",  //
                                     ".#.",  //
                                     "..."});
  CHECK(segment_cost(grid->view(), centre({0, 1}), centre({1, 0})).is_free());
  const SegmentCost pinched = segment_cost(grid->view(), centre({1, 0}), centre({2, 1}));
  CHECK_FALSE(pinched.is_free());
  CHECK(pinched.blocked_at == Approx(0.5));
}

TEST_CASE("Cells come back exactly from a turned frame far from the origin") {
  const Frame frame{2000, 2000, {431234.567, 5412345.678}, 0.05, 0.05, 2.3};
  Dice dice(1);
  for (int trial = 0; trial < 500; ++trial) {
    const Cell cell = dice.cell(frame);
    REQUIRE(frame.to_grid(frame.to_world(cell)) == centre(cell));
  }
}

}  // namespace vernier::grid_test
