// What must hold for every planner on a grid, in a plan and in a drive.
#include <cmath>

#include "host/project.hpp"

namespace vernier::test {
namespace {

std::vector<std::string> grid_planners() {
  std::vector<std::string> all{"plugin = 'fallback', planners = ['cfa_star', 'grid_search']",
                               "plugin = 'race', planners = ['field_dstar', 'grid_search']",
                               "plugin = 'cfa_star', mode = 'paper'",
                               "plugin = 'lazy_grid', mode = 'paper'"};
  for (const char* name : {"cfa_star", "field_dstar", "multires_field_dstar", "lazy_grid"}) {
    all.push_back(fmt::format("plugin = '{}'", name));
  }
  for (const char* name : {"astar", "block_astar", "jps", "dijkstra", "dstar_lite", "rta_star"}) {
    all.push_back(fmt::format("plugin = 'grid_search', searcher = '{}'", name));
  }
  if (WITH_OMPL) all.emplace_back("plugin = 'ompl'");
  return all;
}

host::Config with_planner(const Project& project, const std::string& planner) {
  return project.config().with("planner={" + planner + "}");
}

}  // namespace

TEST_CASE("every planner solves a start at or beside the goal") {
  const std::string planner = GENERATE(from_range(grid_planners()));
  const Project project("", {"#####", "#...#", "#...#", "#...#", "#####"});
  host::Pipeline pipeline(
      with_planner(project, planner).with("stage=['shortcut', 'smooth', 'resample', 'retime']"));
  for (const State& goal :
       {State{2.2, 2.1}, State{1.9, 2.4}, State{3, 2}, State{2.5, 2.5}, State{0.5, 0.5}}) {
    const host::Result result = pipeline.plan({State{2.2, 2.1}, goal});
    CAPTURE(planner, goal, result.message);
    REQUIRE(result.solved());
    CHECK(to_point(result.path.front()) == Point{2.2, 2.1});
    CHECK(to_point(result.path.back()) == to_point(goal));
  }
}

TEST_CASE("no planner slips between two blocked cells that touch at a corner") {
  const std::string planner = GENERATE(from_range(grid_planners()));
  const Project project("", {"...#", "..#.", ".#..", "#..."});
  const host::Config config = with_planner(project, planner + ", time_limit = 0.1");
  for (const host::Result& result : {host::Pipeline(config).plan({State{1, 1}, State{2, 2}}),
                                     host::Simulation(config).drive({State{0, 0}, State{3, 3}})}) {
    CAPTURE(planner, result.message);
    CHECK((result.status == Status::no_path || result.status == Status::timeout));
  }
}

TEST_CASE("no stage pulls a path through such a corner") {
  const std::string stage = GENERATE("shortcut", "smooth", "resample", "retime");
  const Project project("[planner]\nplugin = 'grid_search'\n[[stage]]\nplugin = '" + stage + "'",
                        {"....", "..#.", ".#..", "...."});
  const host::Result result = project.pipeline().plan({State{1, 1}, State{2, 2}});
  REQUIRE(result.solved());
  CHECK(result.length > 3.4);
}

TEST_CASE("every planner sees the only door close and open again") {
  const std::string planner = GENERATE(from_range(grid_planners()));
  const Project project("");
  host::Pipeline pipeline(with_planner(project, planner + ", time_limit = 20"));
  host::Pipeline hurried(with_planner(project, planner + ", time_limit = 0.1"));
  const host::Query query{State{2, 2}, State{7, 2}};
  CAPTURE(planner);
  for (host::Pipeline* each : {&pipeline, &hurried}) {
    each->plan(query);
    each->change({{4, 4}, {4, 4}, blocked});
  }
  const Status sealed = hurried.plan(query).status;
  CHECK((sealed == Status::no_path || sealed == Status::timeout));
  pipeline.change({{4, 0}, {4, 1}, 1});
  CHECK(pipeline.plan(query).solved());
}

TEST_CASE("an end that is not free says why and is never moved") {
  const auto [point, words] =
      GENERATE(table<State, std::string>({{{4, 1}, "obstacle"},
                                          {{3, 1}, "radius"},
                                          {{-0.6, 0}, "outside the map"},
                                          {{1e300, 0}, "outside the map"}}));
  host::Pipeline pipeline =
      Project("[robot]\nradius = 1\n[planner]\nplugin = 'grid_search'").pipeline();
  const host::Result result = pipeline.plan({point, State{0, 0}});
  CHECK(result.status == Status::invalid_start);
  CHECK_THAT(result.message, Mentions(words) && Mentions("nearest free"));
  CHECK(pipeline.plan({State{0, 0}, point}).status == Status::invalid_goal);
}

TEST_CASE("every planner and every change follows a map that is turned") {
  const std::string planner = GENERATE(from_range(grid_planners()));
  const Project project("");
  project.write("turned.pgm", "P2 5 3 1  1 1 1 1 1  1 1 0 1 1  1 1 0 1 1\n");
  project.write("turned.yaml",
                "{image: turned.pgm, resolution: 0.1, origin: [7, -3, 1], negate: 0, "
                "occupied_thresh: 0.65, free_thresh: 0.1}");
  const Frame frame{
      .width = 5, .height = 3, .origin = {7, -3}, .step_x = 0.1, .step_y = 0.1, .yaw = 1};
  const auto centre_of = [&](Cell cell) {
    return State{frame.to_world(cell).x, frame.to_world(cell).y};
  };
  host::Pipeline pipeline(with_planner(project, planner).with("map.file=turned.yaml"));
  const host::Result result = pipeline.plan({centre_of({0, 0}), centre_of({4, 0})});
  CAPTURE(planner, result.message);
  REQUIRE(result.solved());
  CHECK(result.length > 0.52);
  pipeline.change({frame.to_world(Cell{1, 0}), frame.to_world(Cell{1, 0}), blocked});
  CHECK(pipeline.plan({centre_of({1, 0}), centre_of({0, 0})}).status == Status::invalid_start);
  CHECK(pipeline.plan({centre_of({0, 0}), centre_of({1, 1})}).solved());
}

}  // namespace vernier::test
