// Several goals, for planners that take them all at once and for those that take one.
#include "arm/slider.hpp"
#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

host::Result on_grid(const Drawing& map, const std::string& planner,
                     std::vector<host::AnyGoal> goals) {
  const host::Config config =
      host::Config::parse("[planner]\n" + planner).with_map(*draw_grid(map));
  return host::Pipeline(config).plan({.start = State{0, 0}, .goals = std::move(goals)});
}

}  // namespace

TEST_CASE("on a grid the cheapest goal wins, not the nearest") {
  const std::string planner = GENERATE("plugin = 'grid_search'", "plugin = 'field_dstar'",
                                       "plugin = 'fallback'\nplanners = ['grid_search']");
  const Drawing map{".#.#....", ".#.#....", ".###....", "........", "........"};
  // Walled in, blocked, near but far round, and straight ahead.
  const host::Result result =
      solved(on_grid(map, planner, {State{2, 0}, State{1, 0}, State{4, 0}, State{3, 4}}));
  CHECK(result.goal_index == 3U);
  CHECK(std::ranges::equal(result.path.back(), State{3, 4}));

  CHECK(on_grid(map, planner, {State{2, 0}, State{2, 1}}).status == Status::no_path);
  const host::Result none = on_grid(map, planner, {State{1, 0}, State{30, 0}});
  CHECK(none.status == Status::invalid_goal);
  CHECK_THAT(none.message,
             Mentions("goals[0], the goal (1, 0)") && Mentions("goals[1], the goal (30, 0)"));
  CHECK_THAT(on_grid(map, planner, {host::PoseGoals{{Vector3{}}}}).message,
             Mentions("needs a robot with links"));
}

TEST_CASE("an arm reaches the one goal of several that it can") {
  SliderCell cell(world_with(wall()));
  cell.planner = GENERATE(from_range(projecting_planners()),
                          std::string("plugin = 'lazy_grid'\nmode = 'paper'"));
  host::Pipeline pipeline(cell.config());
  const host::PoseGoals behind_wall{{Vector3{1.5, 0, 0}}};
  const host::Result result = solved(pipeline.plan(
      {.start = State{0},
       .goals = {behind_wall, State{1}, host::JointValues{{"rail", -2.5}}, State{2}}}));
  CHECK((result.goal_index == 2U && result.path.back()[0] == -2.5));
  CHECK_THAT(to_json(result), Mentions(R"("goal_index": 2)"));
  CHECK_FALSE(solved(pipeline.plan({State{0}, State{-1}})).goal_index);
}

TEST_CASE("lazy_grid says that there is no path only after it has tried every goal") {
  const SliderCell cell(world_with(wall()));
  const host::Query query{.start = State{0},
                          .goals = {host::PoseGoals{{Vector3{1.5, 0, 0}}}, State{2}}};
  CHECK(host::Pipeline(cell.config()).plan(query).status == Status::no_path);
}

#ifdef VERNIER_HAS_OMPL
TEST_CASE("each of OMPL's planners takes a pose goal", "[slow]") {
  ToolCell cell("", two_rod_robot());
  const std::string algorithm =
      GENERATE("RRTConnect", "RRT", "BiTRRT", "BiEST", "LazyPRM", "PRM", "RRTstar", "BITstar");
  CAPTURE(algorithm);
  cell.planner = fmt::format("plugin = 'ompl'\nalgorithm = '{}'\ntime_limit = {}", algorithm,
                             algorithm.ends_with("star") ? 1 : 30);
  const host::LinkPose pose = cell.reference().pose("forearm", State{0.6, 0.2});
  const host::Result result =
      solved(cell.solve(to_pose({-0.6, 0}, {pose.position, pose.quaternion})));
  CHECK(meets(cell.reference(), pose, result.path.back()));
}
#endif

}  // namespace vernier::test
