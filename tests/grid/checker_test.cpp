#include <fmt/format.h>

#include "grid/fixtures.hpp"

namespace vernier::grid_test {
namespace {

/// Claims to be sparse, and counts how often it is made whole.
class SparseGrid final : public CostGrid {
 public:
  explicit SparseGrid(const CostGrid& grid) : CostGrid(grid) {}

  GridState state() const override {
    GridState state = CostGrid::state();
    state.sparse = true;
    state.block = 4;
    return state;
  }
  const float* costs() const override {
    ++times_made_whole;
    return CostGrid::costs();
  }
  void read(Box box, float* out) const override {
    for (int y = box.y0; y < box.y1; ++y) {
      out = std::copy_n(CostGrid::costs() + frame().index({box.x0, y}), box.x1 - box.x0, out);
    }
  }

  mutable int times_made_whole = 0;
};

std::vector<float> all_costs(const Grid& grid) {
  std::vector<float> costs(grid.frame().cell_count());
  grid.read(grid.frame().bounds(), costs.data());
  return costs;
}

std::vector<float> inflated_by_definition(const Grid& grid, double radius) {
  const Frame& frame = grid.frame();
  const std::vector<float> costs = all_costs(grid);
  std::vector<float> inflated = costs;
  const auto middle = [&](std::size_t index) {
    return centre({static_cast<int>(index % frame.width), static_cast<int>(index / frame.width)});
  };
  for (std::size_t obstacle = 0; obstacle < costs.size(); ++obstacle) {
    for (std::size_t i = 0; costs[obstacle] == blocked && i < costs.size(); ++i) {
      if (frame.length(middle(i), middle(obstacle)) <= radius + 1e-9) inflated[i] = blocked;
    }
  }
  return inflated;
}

std::string with_radius(double radius) { return fmt::format("robot.radius = {}", radius); }

std::string why_blocked_at(const test::Plugins& plugins, const State& state) {
  return plugins.checker().find<Checker>()->why_blocked(state, test::Probe().context());
}

}  // namespace

TEST_CASE("Inflation is exact after every edit and its log names every change") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    RandomMap map(seed, true, 18);
    const double radius = map.dice.chance(5) ? 1e12 : map.dice.below(14) / 4.0;
    if (seed % 2 == 1) map.grid = std::make_shared<SparseGrid>(*map.grid);
    test::Plugins plugins(map.grid, with_radius(radius));
    const auto inflated = plugins.checker().find<Grid>();
    std::vector<float> followed = all_costs(*inflated);
    std::uint64_t revision = inflated->state().revision;
    for (int round = 0; round < 4; ++round) {
      if (round == 2) inflated->costs();
      map.edit();
      plugins.update();
      const std::vector<float> expected = inflated_by_definition(*map.grid, radius);
      inflated->catch_up(revision, [&](Box box) {
        for (int y = box.y0; y < box.y1; ++y) {
          inflated->read({box.x0, y, box.x1, y + 1},
                         &followed[map.grid->frame().index({box.x0, y})]);
        }
      });
      REQUIRE(followed == expected);
      if (round >= 2) REQUIRE(std::equal(expected.begin(), expected.end(), inflated->costs()));
    }
  }
}

TEST_CASE("Inflation is exact across the strips of a tall map") {
  const auto grid = test::draw_grid(test::Drawing(200, "....."));
  for (const int y : {62, 128, 193}) grid->set({1, y, 2, y + 1}, blocked);
  const test::Plugins plugins(grid, with_radius(3));
  CHECK(all_costs(*plugins.checker().find<Grid>()) == inflated_by_definition(*grid, 3));
}

TEST_CASE("A radius of whole cells counts exactly and the map's edge is not inflated") {
  const auto grid = std::make_shared<CostGrid>(Frame{5, 1, {}, 0.05, 0.05},
                                               std::vector<float>{blocked, 1, 1, 1, 1});
  const test::Plugins plugins(grid, with_radius(0.15));
  CHECK(all_costs(*plugins.checker().find<Grid>()) ==
        std::vector<float>{blocked, blocked, blocked, blocked, 1});
}

TEST_CASE("A sparse map is checked alike without being made whole") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    RandomMap map(seed, true, 40);
    const double radius = seed % 3;
    const auto sparse = std::make_shared<SparseGrid>(*map.grid);
    const test::Plugins whole(map.grid, with_radius(radius));
    const test::Plugins windowed(sparse, with_radius(radius));
    const test::Probe probe;
    const auto anywhere = [&] {
      const Point point = map.grid->frame().to_world(map.dice.cell(map.grid->frame()));
      return State{point.x, point.y};
    };
    for (int trial = 0; trial < 50; ++trial) {
      const State from = anywhere();
      const State to = interpolate(from, anywhere(), 0.25);
      REQUIRE(windowed.checker().find<Checker>()->is_free(from, to, probe.context()) ==
              whole.checker().find<Checker>()->is_free(from, to, probe.context()));
    }
    CHECK(why_blocked_at(windowed, {-3, 2}) == why_blocked_at(whole, {-3, 2}));
    const GridState state = windowed.checker().find<Grid>()->state();
    CHECK(state.sparse);
    CHECK(state.block == (radius == 0 ? 4 : 1));
    CHECK(sparse->times_made_whole == 0);
  }
}

TEST_CASE("A blocked point is told why and where the nearest free point is") {
  const test::Plugins plugins(test::draw_grid({"##...",  //
                                               "##...",  //
                                               "##..."}),
                              with_radius(1));
  CHECK_THAT(why_blocked_at(plugins, {0, 1}), Mentions("inside an obstacle") && Mentions("[3, 1]"));
  CHECK_THAT(why_blocked_at(plugins, {2, 2}), Mentions("inflation") && Mentions("[3, 2]"));
  CHECK_THAT(why_blocked_at(plugins, {4, -0.6}), Mentions("outside the map") && Mentions("[4, 0]"));
  CHECK_THAT(why_blocked_at(plugins, {1e300, 1}),
             Mentions("outside the map") && Mentions("[4, 1]"));
  const test::Plugins solid(test::draw_grid({"#."}), with_radius(1));
  CHECK_THAT(why_blocked_at(solid, {1, 0}), Mentions("no cell of the map is free"));
}

TEST_CASE("A disc's joints span a turned map and carry its units") {
  Frame frame{2, 1, {10, 20}, 1, 1, std::acos(0.0)};
  const Space turned = test::Plugins(std::make_shared<CostGrid>(frame, std::vector<float>(2, 1)))
                           .robot()
                           .find<Robot>()
                           ->space();
  CHECK(turned.joints[0].lower == Approx(9));
  CHECK(turned.joints[1].upper == Approx(22));
  frame = {.width = 2, .height = 1, .unit_x = 3, .unit_y = 4};
  const test::Plugins in_degrees(std::make_shared<CostGrid>(frame, std::vector<float>(2, 1)));
  CHECK(in_degrees.robot().find<Robot>()->space().distance(State{0, 0}, State{1, 1}) == 5);
}

TEST_CASE("The change log keeps the latest boxes and admits to losing older ones") {
  ChangeLog log;
  for (int i = 0; i < 100'000; ++i) log.add({i, 0, i + 1, 1});
  CHECK_FALSE(log.since(0));
  CHECK(log.since(99'990).value().front().x0 == 99'990);
}

}  // namespace vernier::grid_test
