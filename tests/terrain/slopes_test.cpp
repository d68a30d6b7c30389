// Costs and limits by direction on a raster, with directed_search, stages, heights and barriers.
#include <fmt/format.h>

#include <functional>

#include "load.hpp"
#include "sixteen_neighbours.hpp"
#include "slope_judge.hpp"
#include "support/catch.hpp"

namespace vernier::terrain {
namespace {

/// An ESRI ASCII grid of 60 x 50 cells, each 2 m by 1.5 m. It takes heights by metres east and
/// north.
struct Hillside {
  explicit Hillside(const std::function<double(double, double)>& height_at) {
    std::string text = "ncols 60\nnrows 50\nxllcorner 0\nyllcorner 0\ndx 2\ndy 1.5\n";
    for (int row = 49; row >= 0; --row) {
      for (int column = 0; column < 60; ++column) {
        const auto height = static_cast<float>(height_at(2 * column + 1, 1.5 * row + 0.75));
        text += fmt::format("{} ", std::isnan(height) ? -9999 : height);
        judge.heights.push_back(height);
      }
    }
    file = dir.write("ground.asc", text);
  }
  std::string toml(const std::string& keys,
                   const std::string& top = "planner = 'directed_search'") const {
    return top + "\n" + raster_table(file, keys);
  }
  host::Result plan(const std::string& config, Point start, Point goal) const {
    return host::Pipeline(host::Config::parse(config))
        .plan({State{start.x, start.y}, State{goal.x, goal.y}});
  }

  test::TempDir dir;
  std::string file;
  SlopeJudge judge{{.width = 60, .height = 50, .step_x = 2, .step_y = 1.5}, {}};
};

/// It rises to the north at 20 degrees.
double incline(double /*east*/, double north) { return north * std::tan(std::numbers::pi / 9); }
double knolls(double east, double north) {
  return 2.5 * std::sin(east / 9) * std::cos(north / 7) + 0.3 * std::sin(east / 2 + north / 3);
}

TEST_CASE("a rover climbs a steep slope in a few long switchbacks, and goes straight down") {
  const Hillside ground(incline);
  const std::string config = ground.toml("max_uphill = 10");
  const host::Result up = ground.plan(config, {60, 5}, {60.3, 70});
  REQUIRE(up.solved());
  CHECK(ground.judge.judge(up.path).uphill < 10.01);
  const double least = incline(0, 65) / std::tan(std::numbers::pi / 18);
  CHECK(up.length > least);
  CHECK(up.length < 1.15 * least);
  CHECK(up.stats.at("turning") < 3 * std::numbers::pi);
  CHECK(ground.plan(config, {60, 70}, {60, 5}).length == Approx(65));
}

TEST_CASE("a weak rover climbs at a heading close to the contour") {
  const Hillside ground(incline);
  const host::Result up = ground.plan(ground.toml("max_uphill = 3"), {60, 30}, {60, 40});
  REQUIRE(up.solved());
  CHECK(ground.judge.judge(up.path).uphill < 3.01);
}

TEST_CASE("a limit on side slope keeps a rover off the contour") {
  const Hillside ground(incline);
  const host::Result across = ground.plan(ground.toml("max_side_slope = 12"), {10, 30}, {100, 30});
  REQUIRE(across.solved());
  CHECK(ground.judge.judge(across.path).sideways < 12.01);

  const host::Result stuck =
      ground.plan(ground.toml("max_side_slope = 12\nmax_uphill = 12"), {10, 30}, {10, 50});
  CHECK(stuck.status == Status::no_path);
  CHECK_THAT(stuck.message, Mentions("slope"));
}

TEST_CASE("climbing and descending have their own costs, and results have heights") {
  const Hillside ground(incline);
  const std::string config = ground.toml("uphill_cost = 8\ndownhill_cost = 2");
  const host::Result up = ground.plan(config, {60, 0.2}, {60, 50.2});
  CHECK(up.cost == Approx(50 + 8 * incline(0, 50)));
  CHECK(ground.plan(config, {60, 50.2}, {60, 0.2}).cost == Approx(50 + 2 * incline(0, 50)));
  CHECK_THAT(up.heights,
             Catch::Matchers::Approx(std::vector{incline(0, 0.2), incline(0, 50.2)}).margin(1e-5));
  CHECK(host::result_from_json(host::to_json(up)).heights == up.heights);
  CHECK(ground.plan(ground.toml(as_costs), {60, 5}, {60, 50}).heights.empty());
}

TEST_CASE(
    "directed_search solves what 16 neighbours solve, at no more cost and within the limits") {
  const Hillside ground([](double east, double north) {
    return std::hypot(east - 70, north - 30) < 5 ? NAN : knolls(east, north);
  });
  const auto config =
      host::Config::parse(ground.toml("max_uphill = 11\nmax_downhill = 15\nmax_side_slope = "
                                      "18\nuphill_cost = 4\ndownhill_cost = 1"));
  host::Pipeline pipeline(config);
  const test::Plugins plugins(config);
  const GridView map = plugins.map().find<Grid>()->view();
  Dice dice(4);
  int solved = 0;
  for (int i = 0; i < 60; ++i) {
    const Cell start = dice.free_cell(map);
    const Cell goal = dice.free_cell(map);
    const double reference =
        sixteen_neighbour_cost(map, *find_directed_costs(plugins.map()), start, goal);
    const Point from = map.frame.to_world(start);
    const Point to = map.frame.to_world(goal);
    const host::Result result = pipeline.plan({State{from.x, from.y}, State{to.x, to.y}});
    REQUIRE((result.solved() ? result.cost : no_route) <= reference * (1 + 1e-9));
    if (!result.solved()) continue;
    ++solved;
    const SlopeVerdict verdict = ground.judge.judge(result.path);
    CHECK(verdict.uphill < 11.01);
    CHECK(verdict.downhill < 15.01);
    CHECK(verdict.sideways < 18.01);
    CHECK(result.cost ==
          Approx(verdict.length + 4 * verdict.ascent + verdict.descent).epsilon(0.02));
  }
  CHECK(solved > 30);
}

TEST_CASE("stages and wrapping planners keep the limits on slope") {
  const Hillside ground(knolls);
  const std::string top =
      GENERATE("planner = 'directed_search'\nstage = ['shortcut', 'smooth', 'resample']",
               "planner = {plugin = 'keep_path', planner = 'directed_search'}\n"
               "stage = ['shortcut', {plugin = 'retime', max_velocity = 1, max_acceleration = 1}]");
  const host::Result result =
      ground.plan(ground.toml("max_uphill = 8\nmax_side_slope = 20", top), {3, 4}, {110, 66});
  REQUIRE(result.solved());
  CHECK(ground.judge.judge(result.path).uphill < 8.01);
  CHECK(ground.judge.judge(result.path).sideways < 20.01);
}

TEST_CASE("a planner or a drive that ignores direction is refused by name") {
  const Hillside ground(incline);
  const auto refusal = [&](const std::string& top) {
    return test::refusal(ground.toml("max_uphill = 10", top));
  };
  CHECK_THAT(refusal("planner = 'field_dstar'"),
             Mentions("field_dstar") && Mentions("use directed_search"));
  CHECK_THAT(refusal("planner = {plugin = 'fallback', planners = ['directed_search', 'cfa_star']}"),
             Mentions("cfa_star"));
  CHECK_THROWS_WITH(host::Simulation(host::Config::parse(ground.toml("max_uphill = 10"))),
                    Mentions("depend on direction"));
  CHECK_THAT(test::refusal(ground.toml(as_costs + "max_uphill = 10")), Mentions("elevation"));
}

TEST_CASE("GeoJSON has heights only if the map asks for them") {
  const Hillside ground([](double /*east*/, double north) { return north / 4; });
  for (const bool has_heights : {false, true}) {
    ground.dir.write("job.toml", ground.toml(fmt::format("geojson_heights = {}", has_heights)));
    test::shell("cd '" + ground.dir.path() +
                "' && vernier plan job.toml --start 61,8 --goal 61,40 -o route.geojson");
    CHECK_THAT(
        test::read_file(ground.dir.file("route.geojson")),
        Catch::Matchers::Matches(has_heights ? R"([^]*\[61(\.0)?, ?40(\.0)?, ?10(\.0)?\][^]*)"
                                             : R"([^]*\[61(\.0)?, ?40(\.0)?\][^]*)"));
  }
}

TEST_CASE("with barrier_cost, a diagonal river costs its price, and its bridge does not") {
  const test::TempDir dir;
  const auto cost_across = [&](const std::string& planner, const std::string& keys, int bridge) {
    std::string text = "ncols 8\nnrows 8\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    for (int i = 0; i < 64; ++i) text += i % 9 == 0 && i / 9 != bridge ? "1000 " : "1 ";
    return host::Pipeline(
               host::Config::parse(raster_table(dir.write("river.asc", text), as_costs + keys) +
                                   "[planner]\n" + planner))
        .plan({State{1.5, 1.5}, State{6.5, 6.5}})
        .cost;
  };
  for (const std::string& planner :
       {uniform, astar, corridor, std::string("plugin = 'directed_search'")}) {
    CHECK(cost_across(planner, "", -1) == Approx(5 * std::numbers::sqrt2));
    CHECK(cost_across(planner, "barrier_cost = 100", -1) >= 1000);
    CHECK(cost_across(planner, "barrier_cost = 100", 2) < 12);
  }
}

}  // namespace
}  // namespace vernier::terrain
