// Steps that pass their goals without stopping.
#include "arm/job_cell.hpp"

namespace vernier::test {
namespace {

/// A free move, two lines and another free move, so that each kind meets each other kind.
host::Query zigzag(double blend) {
  return {.start = pointing_down(-1),
          .steps = {step_down_to({0.6, -0.3, 0.6}, false, blend),
                    step_down_to({0.6, -0.2, 0.3}, true, blend),
                    step_down_to({0.6, 0.2, 0.3}, true, blend),
                    {.goal = pointing_down(0.8), .blend = blend},
                    {.goal = pointing_down(1.6)}}};
}

TEST_CASE("a blend joins any two kinds of motion without a stop, and saves time") {
  const auto [keys, jerk] =
      GENERATE(std::pair{"", no_limit}, std::pair{"max_jerk = 40", 40.0},
               std::pair{"rate = 125", no_limit}, std::pair{"rate = 125\nmax_jerk = 40", 40.0});
  CAPTURE(keys);
  const ToolCell cell(timed(keys));
  const host::Result stopping = judged(cell, zigzag(0), jerk);
  const host::Result blended = judged(cell, zigzag(0.1), jerk);
  CHECK(blended.path.times.back() < 0.9 * stopping.path.times.back());
  for (std::size_t step = 0; step < 4; ++step) {
    CHECK(speed_at_end(stopping, step) == 0);
    CHECK(speed_at_end(blended, step) > 0.05);
  }
  for (std::size_t i = 1; i < blended.path.size() && std::string(keys).starts_with("rate"); ++i)
    REQUIRE(blended.path.times[i] - blended.path.times[i - 1] == Approx(0.008));
}

TEST_CASE("a blend keeps off an obstacle inside its corner") {
  const host::Query job{.start = State{0, 0, 1},
                        .steps = {{.goal = State{0.5, 0, 1}, .linear = true, .blend = 0.3},
                                  {.goal = State{0.5, 0.5, 1}, .linear = true}}};
  const std::string post =
      "[[map.object]]\nname = 'post'\nbox = [0.2, 0.2, 2]\nposition = [0.34, 0.17, 1]\n";
  const host::Result open = judged(Gantry(timed()), job);
  const host::Result tight = judged(Gantry(post + timed()), job);
  CHECK(speed_at_end(tight, 0) > 0);
  CHECK(tight.length > open.length + 0.02);
}

TEST_CASE("each side of a blend keeps its own step's speed and cone") {
  const ToolCell cell(timed());
  host::Query job{
      .start = pointing_down(-1),
      .steps = {step_down_to({0.6, 0, 0.6}, false, 0.1), step_down_to({0.6, 0, 0.3}, true)}};
  job.steps[1].tool_speed = 0.1;
  job.steps[1].keep = {{{0, 0, 1}, {0, 0, -1}, 0.02}};
  const host::Result result = judged(cell, job);
  CHECK(speed_at_end(result, 0) > 0);
  const ReferenceArm arm = cell.reference();
  for (std::size_t i = result.steps[0].end; i + 1 < result.path.size(); ++i) {
    const double shift = arm.error(arm.pose("tool", result.path[i]), result.path[i + 1]).distance;
    REQUIRE(shift <= 0.1001 * (result.path.times[i + 1] - result.path.times[i]));
    REQUIRE(arm.tilt({{0, 0, 1}, {0, 0, -1}, 0, "tool"}, result.path[i]) <= 0.02);
  }
}

TEST_CASE("a step stops before a change or the gripper, whatever its blend") {
  const host::Query job{
      .start = State{0, 0, 1},
      .steps = {{.goal = State{0.5, 0, 1}, .blend = 0.1},
                {.goal = State{1, 0.2, 1}, .hold = {{"grip", 0.02}}, .blend = 0.1},
                {.goal = State{1.5, 0, 1},
                 .scene_changes = {host::SceneChange::remove("cube")},
                 .blend = 0.1},
                {.goal = State{1.9, 0.2, 1}, .blend = 0.1}}};
  const host::Result result = judged(Gantry(table_and_cube + timed()), job);
  CHECK(speed_at_end(result, 0) == 0);
  CHECK(speed_at_end(result, 1) == 0);
  CHECK(speed_at_end(result, 2) > 0);
  CHECK(speed_at_end(result, 3) == 0);
}

TEST_CASE("a blend without a stage that times the path gets a warning") {
  std::string warnings;
  host::Pipeline pipeline(ToolCell().config(), [&](const std::string& line) { warnings += line; });
  solved(pipeline.plan(zigzag(0.1)));
  CHECK_THAT(warnings, Mentions("add `retime`"));
}

}  // namespace
}  // namespace vernier::test
