#include "grid/fixtures.hpp"
#include "grid/scenarios.hpp"

namespace vernier::grid_test {

TEST_CASE("Each searcher gives the published lengths on the Moving AI maps", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const std::string& name : test::movingai_names()) {
    test::Plugins plugins(host::Config::parse("map.file = '" + test::movingai_file(name) + "'"));
    for (const auto& [searcher, count] :
         {std::pair{"'jps'", 200}, {"'astar'", 20}, {"'dijkstra'", 4}}) {
      const CellPlanner planner(plugins, searching_with(searcher));
      const auto cell = [](const State& at) {
        return Cell{static_cast<int>(at[0]), static_cast<int>(at[1])};
      };
      for (const test::Scenario& scenario : test::scenarios(name, count)) {
        CAPTURE(name, scenario.start, scenario.goal, scenario.length);
        REQUIRE(scenario.matches(planner.cost(cell(scenario.start), cell(scenario.goal))));
      }
    }
  }
}

TEST_CASE("Every real ROS map loads and cfa_star plans on it", "[data][slow]") {
  SKIP_WITHOUT_DATA();
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(test::data_file("ros_maps"))) {
    if (entry.path().extension() != ".yaml") continue;
    const std::string file = entry.path();
    CAPTURE(file);
    test::Plugins plugins(host::Config::parse("map.file = '" + file + "'\nrobot.radius = 0.1"));
    const CellPlanner exact(plugins, searching_with("{ plugin = 'jps', weighted = 'astar' }"));
    const CellPlanner planner(plugins, "plugin = 'cfa_star'");
    const GridView view = plugins.checker().find<Grid>()->view();
    Dice dice(1);
    double found = 0;
    double best = 0;
    for (int query = 0; query < 30; ++query) {
      const auto start = dice.free_cell(view);
      const auto goal = dice.free_cell(view);
      const double least = start && goal ? exact.cost(*start, *goal) : blocked;
      if (least == blocked) continue;
      best += least;
      found += planner.cost(*start, *goal);
    }
    CHECK(best > 0);
    CHECK(found <= 1.01 * best);
  }
}

}  // namespace vernier::grid_test
