// The stage `clearance`, judged by plain FCL.
#include "arm/job_cell.hpp"

namespace vernier::test {
namespace {

std::string clear_by(double distance, const std::string& after = "") {
  return fmt::format(
      "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'clearance'\ndistance = {}\n{}"
      "[[stage]]\nplugin = 'retime'\nmax_acceleration = 4\n",
      distance, after);
}

/// Returns the least distance at the states of the played trajectory that `counts` accepts.
double least_distance(ToolCell& cell, const Path& trajectory,
                      const std::function<bool(const State&)>& counts = nullptr) {
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  double least = 1;
  for (const State& state : dense_states(Controller(trajectory).states(1), 0.004)) {
    if (!counts || counts(state)) least = oracle.distance(state, least);
  }
  return least;
}

const host::Query past_pillar{pointing_down(-1), pointing_down(1)};

TEST_CASE("a path keeps its distance through any later stages, and reports the least") {
  const std::string later =
      GENERATE("", "[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'smooth'\n");
  ToolCell plain(pillar + timed());
  ToolCell cell(pillar + clear_by(0.05, later));
  CHECK(least_distance(plain, solved(plain.solve(past_pillar)).path) < 0.02);
  const host::Result result = solved(cell.solve(past_pillar));
  const double least = least_distance(cell, result.path);
  CHECK(least > 0.045);
  CHECK(result.stats.at("least_clearance") == Approx(least).margin(0.002));
}

TEST_CASE("the distance gives way near a grasp, and holds away from it") {
  Gantry cell(table_and_cube + clear_by(0.1));
  const host::Result result = solved(cell.solve({State{-1, 0.3, 0.3}, State{0, 0, grasp_height}}));
  CHECK(least_distance(cell, result.path) > 0.015);
  CHECK(least_distance(cell, result.path,
                       [](const State& at) { return std::hypot(at[0], at[1]) > 0.35; }) > 0.09);
  CHECK(result.stats.at("least_clearance") > 0.09);
}

TEST_CASE("a carried object is lifted off its table, and not dragged") {
  const Gantry cell(table_and_cube + clear_by(0.05));
  const host::Result result = solved(cell.solve({.start = State{0, 0, grasp_height},
                                                 .goal = State{1, 0, grasp_height + 0.001},
                                                 .scene_changes = {grasp_cube()}}));
  for (const State& state : dense_states(result.path)) {
    if (std::abs(state[0] - 0.5) < 0.25) REQUIRE(state[2] > grasp_height + 0.045);
  }
}

TEST_CASE("a gap that is too narrow is passed in its middle, unless there is a way round") {
  const auto wall = [](double y, double width) {
    return fmt::format("[[map.object]]\nbox = [0.05, {}, 6]\nposition = [0, {}, 0]\n", width, y);
  };
  const host::Query through{State{-1, 0.005, 0}, State{1, 0.005, 0}};
  Gantry shut(wall(1.08, 2) + wall(-1.08, 2) + clear_by(0.06));
  const host::Result squeezed = solved(shut.solve(through));
  CHECK(least_distance(shut, squeezed.path) > 0.015);
  CHECK(squeezed.stats.at("least_clearance") <= 0.0201);
  Gantry open(wall(0.1, 0.04) + wall(-0.1, 0.04) + clear_by(0.06));
  CHECK(least_distance(open, solved(open.solve(through)).path) > 0.054);
}

TEST_CASE("the least clearance is capped, so a tiny distance or a far obstacle costs no search") {
  CHECK(solved(Gantry(clear_by(0.01)).solve({State{-1, 0, 0}, State{1, 0, 0}}))
            .stats.at("least_clearance") == 0.16);
  CHECK(solved(ToolCell(pillar + clear_by(1e-6)).solve(past_pillar)).stats.at("least_clearance") <=
        16e-6);
}

TEST_CASE("a distance that reaches both ends does not hide a close pass between them") {
  const host::Result line =
      solved(Gantry("[[map.object]]\nbox = [0.2, 0.2, 0.2]\nposition = [0, 0.2, 0]\n" + clear_by(2))
                 .solve({.start = State{-1, 0, 0}, .goal = State{1, 0, 0}, .linear = true}));
  CHECK(line.stats.at("least_clearance") < 0.1);
}

TEST_CASE("the stage holds to cones and lines") {
  ToolCell cell(pillar + clear_by(0.04));
  host::Query level = past_pillar;
  level.keep = {{{0, 0, 1}, {0, 0, -1}, 0.2}};
  const host::Result result = solved(cell.solve(level));
  CHECK(cell.reference().most_tilt({{0, 0, 1}, {0, 0, -1}, 0, "tool"}, result.path) <= 0.2);
  CHECK(least_distance(cell, result.path) > 0.036);

  const Gantry gantry(table_and_cube + clear_by(0.1));
  const host::Result line = solved(
      gantry.solve({.start = State{-1, 0, 0.26}, .goal = State{1, 0, 0.26}, .linear = true}));
  CHECK(line.length == Approx(2));
  CHECK(line.stats.at("least_clearance") == Approx(std::hypot(0.05, 0.02)));
}

TEST_CASE("blends and improve_for keep the distance, and a job reports its least") {
  Gantry cell("[[map.object]]\nbox = [0.2, 0.2, 3]\nposition = [0.25, 0.26, 1]\n" + clear_by(0.08));
  cell.planner += "\nimprove_for = 0.02";
  const host::Result result = judged(cell, {.start = State{0, 0, 1},
                                            .steps = {{.goal = State{0.5, 0, 1}, .blend = 0.5},
                                                      {.goal = State{0.5, 0.6, 1}},
                                                      {.goal = State{0, 0, 1}}}});
  CHECK(speed_at_end(result, 0) > 0);
  const double least = least_distance(cell, result.path);
  CHECK(least > 0.072);
  CHECK(result.stats.at("least_clearance") == Approx(least).margin(0.003));
}

}  // namespace
}  // namespace vernier::test
