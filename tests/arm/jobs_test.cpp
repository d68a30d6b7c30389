// Jobs, whose steps are planned together and are all or nothing.
#include "arm/tool_cell.hpp"

namespace vernier::test {
namespace {

/// The first of the steps gives the job its start.
host::Query job_of(std::vector<host::Query> steps) {
  host::Endpoint start = std::exchange(steps.front().start, {});
  return {.start = std::move(start), .steps = std::move(steps)};
}

TEST_CASE("steps give one trajectory, which passes each goal at rest") {
  const ToolCell cell(pillar + "[[stage]]\nplugin = 'retime'\n");
  const std::vector<host::Query> steps{{pointing_down(-1), pointing_down(1)},
                                       {.goal = pointing_down(2)}};
  const host::Result first = solved(cell.solve(steps[0]));
  const host::Result second = solved(cell.solve({pointing_down(1), pointing_down(2)}));
  const host::Result both = solved(cell.solve(job_of(steps)));
  CHECK(both.path.size() == first.path.size() + second.path.size() - 1);
  CHECK(both.path.times.back() == Approx(first.path.times.back() + second.path.times.back()));
  CHECK(both.length == Approx(first.length + second.length));
  CHECK(std::ranges::equal(both.path[first.path.size() - 1], pointing_down(1)));
  CHECK(both.path.velocities.size() == both.path.values.size());
}

TEST_CASE("when a step fails, the scene is as it was before the first") {
  host::Pipeline pipeline = ToolCell(pillar).pipeline();
  const auto status_at = [&](double bearing) {
    return pipeline.plan({pointing_down(2), pointing_down(bearing)}).status;
  };
  const auto wall_at = [](const char* name, double y) {
    return host::SceneChange::add(
        fmt::format("name = '{}'\nbox = [0.3, 0.3, 0.9]\nposition = [0, {}, 0.45]", name, y));
  };
  const std::vector<host::Query> steps{
      {.start = pointing_down(2),
       .goal = pointing_down(0),
       .scene_changes = {host::SceneChange::remove("pillar")}},
      {.goal = pointing_down(-1.57), .scene_changes = {wall_at("wall", -0.66)}}};
  for (int round = 0; round < 2; ++round) {
    const host::Result failed = pipeline.plan(job_of(steps));
    CHECK(failed.status == Status::invalid_goal);
    CHECK_THAT(failed.message, Mentions("step 1") && Mentions("'wall'"));
    CHECK(failed.path.empty());
    CHECK(status_at(0) == Status::invalid_goal);
    CHECK(status_at(-1.57) == Status::ok);
  }
  solved(pipeline.plan(job_of({steps[0], {.goal = pointing_down(1)}})));
  CHECK(status_at(0) == Status::ok);
}

TEST_CASE("when a step fails, a map's cells have their costs again") {
  host::Pipeline pipeline(host::Config::parse("planner = 'grid_search'")
                              .with_map(*draw_grid({"..3..", "..#..", "....."})));
  const auto costs = [&] {
    const float* const cells = pipeline.grid()->costs();
    return std::vector(cells, cells + 15);
  };
  const std::vector<float> before = costs();
  const std::vector<host::Query> steps{
      {State{0, 0}, State{4, 0}, {{{2, 0}, {2, 1}, 1}}},
      {.goal = State{0, 2}, .changes = {{{1, 0}, {2, 2}, blocked}}}};
  CHECK(pipeline.plan(job_of(steps)).status == Status::no_path);
  CHECK(costs() == before);
  CHECK(pipeline.plan({State{4, 2}, State{0, 2}}).cost == 4);
}

}  // namespace
}  // namespace vernier::test
