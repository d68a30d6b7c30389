// Queries for a robot that is already moving.
#include <vernier/trajectory.hpp>

#include "arm/job_cell.hpp"

namespace vernier::test {
namespace {

host::Query from(const Instant& now, const host::Endpoint& goal) {
  return {.start = now.position,
          .goal = goal,
          .start_velocity = now.velocity,
          .start_acceleration = now.acceleration};
}

std::string wall_at(double x, double width) {
  return fmt::format(
      "[[map.object]]\nname = 'wall'\nbox = [0.02, {0}, {0}]\nposition = [{1}, 0, 0]\n", width, x);
}

TEST_CASE("a replan joins on with no jump, wherever the robot is and whatever the goal") {
  const auto [keys, jerk] =
      GENERATE(std::pair{"", no_limit}, std::pair{"max_jerk = 40", 40.0},
               std::pair{"rate = 125", no_limit}, std::pair{"rate = 125\nmax_jerk = 40", 40.0});
  ToolCell cell(pillar + timed(keys));
  host::Pipeline pipeline = cell.pipeline();
  const Path first = solved(pipeline.plan({pointing_down(-1.5), pointing_down(1.5)})).path;
  for (const double share : {0.1, 0.27, 0.5, 0.93}) {
    const Instant now = instant_at(first, share * first.times.back());
    for (const double bearing : {1.5, -1.5}) {
      CAPTURE(keys, share, bearing);
      const Path path = solved(pipeline.plan(from(now, pointing_down(bearing)))).path;
      CHECK(std::ranges::equal(path.front(), now.position));
      CHECK(Controller(path).fault({State(6, 2), State(6, 4), State(6, jerk)}, false, now.velocity,
                                   now.acceleration) == no_fault);
      CHECK(!cell.collides(Controller(path).states(1)));
      if (bearing > 0) CHECK(path.times.back() < (1 - share) * first.times.back() + 0.25);
      for (std::size_t i = 1; i < path.size() && std::string(keys).starts_with("rate"); ++i)
        REQUIRE(path.times[i] - path.times[i - 1] == Approx(0.008));
    }
  }
}

TEST_CASE("a robot that cruises towards its goal does not slow down") {
  const host::Result result =
      solved(Gantry(timed()).solve(from({{-1, 0, 0}, {1, 0, 0}, {}}, State{1, 0, 0})));
  CHECK(result.path.times.back() == Approx(2.125).margin(0.005));
  CHECK(!result.stats.contains("braking_time"));
}

TEST_CASE("a robot that replans many times a second arrives hardly later") {
  const Gantry cell("[[stage]]\nplugin = 'retime'\nmax_acceleration = 0.8\nmax_velocity = 0.4\n");
  host::Pipeline pipeline = cell.pipeline();
  const State goal{1.9, 0.5, 0};
  Path plan = solved(pipeline.plan({State{-1.9, 0, 0}, goal})).path;
  const double planned = plan.times.back();
  int cycles = 0;
  for (; plan.times.back() > 0.05 && cycles < 400; ++cycles)
    plan = solved(pipeline.plan(from(instant_at(plan, 0.05), goal))).path;
  CHECK(0.05 * cycles < 1.05 * planned);
}

TEST_CASE("an arm whose tool is at its limit of acceleration can still brake and replan") {
  ToolCell cell(timed("max_tool_acceleration = 0.8"));
  host::Pipeline pipeline = cell.pipeline();
  const State goal = pointing_down(1.5);
  const Path first = solved(pipeline.plan({pointing_down(-1.5), goal})).path;
  for (const double share : {0.2, 0.35, 0.5, 0.65, 0.8}) {
    CAPTURE(share);
    const Path path =
        solved(pipeline.plan(from(instant_at(first, share * first.times.back()), goal))).path;
    CHECK(path.times.back() < (1 - share) * first.times.back() + 0.4);
    for (std::size_t i = 0; i < path.size(); ++i) REQUIRE(path[i][0] < goal[0] + 0.1);
  }
}

TEST_CASE("a joint that will just reach its top speed can stop, though that is between two ticks") {
  // At the limit on jerk, the acceleration takes 0.051 s to end, which adds 0.05202 m/s.
  const Instant now{{0, 0, 0}, {1 - 0.05202, 0, 0}, {2.04, 0, 0}};
  const Path path =
      solved(Gantry(timed("max_jerk = 40\nrate = 100")).solve(from(now, State{1, 0, 0}))).path;
  CHECK(Controller(path).fault({State(3, 1), State(3, 4), State(3, 40)}, false, now.velocity,
                               now.acceleration) == no_fault);
}

TEST_CASE("a robot swerves if it cannot stop straight, and says so if no stop is free") {
  // It needs 0.125 m to stop, and has 0.1.
  const host::Query query = from({{0, 0, 0}, {1, 0, 0}, {}}, State{-1, 0, 0});
  Gantry post("[[map.object]]\nbox = [0.02, 0.02, 2]\nposition = [0.16, 0.045, 0]\n" + timed());
  CHECK(!post.collides(Controller(solved(post.solve(query)).path).states(2)));
  const host::Result walled = Gantry(wall_at(0.16, 4) + timed()).solve(query);
  CHECK(walled.status == Status::no_path);
  CHECK_THAT(walled.message, Mentions("no stop is free") && Mentions("touches 'wall'"));
  CHECK_THAT(Gantry(timed()).solve(from({{1.95, 0, 0}, {1, 0, 0}, {}}, State{0, 0, 0})).message,
             Mentions("no stop is free") && Mentions("'x' would pass its limit"));
}

TEST_CASE("a line begins where the robot has stopped, and a job goes on without a stop") {
  const Gantry cell(timed());
  host::Query query = from({{0, 0, 0}, {1, 0, 0}, {}}, State{0.125, 1, 0});
  query.linear = true;
  const host::Result line = solved(cell.solve(query));
  CHECK(line.stats.at("braking_time") == Approx(0.25));
  CHECK(line.length == Approx(1.125));

  const host::Result job = solved(
      cell.solve({.start = query.start,
                  .steps = {{.goal = State{1, 0, 0}, .blend = 0.1}, {.goal = State{1, 1, 0}}},
                  .start_velocity = query.start_velocity}));
  CHECK(Controller(job.path).fault({State(3, 1), State(3, 4), State(3, no_limit)}, false,
                                   {1, 0, 0}) == no_fault);
  CHECK(instant_at(job.path, 0.3).velocity[0] > 0.9);
  CHECK(job.path[job.steps[0].end][0] == Approx(1).margin(0.1));
}

TEST_CASE("a robot that is faster than its query allows first slows down") {
  const Path path = solved(Gantry(timed("velocity_scale = 0.2"))
                               .solve(from({{0, 0, 0}, {1, 0, 0}, {}}, State{1, 0, 0})))
                        .path;
  CHECK(path.velocity(0)[0] == 1);
  CHECK(instant_at(path, 0.21).velocity[0] <= 0.2001);
}

TEST_CASE("one joint's excess gives the other joints no more room") {
  const Path path = solved(Gantry(timed("max_jerk = 400"))
                               .solve(from({{0, 0, 0}, {1, 0.1, 0}, {0, 12, 0}}, State{-1, 0, 0})))
                        .path;
  for (std::size_t i = 0; i < path.size(); ++i) REQUIRE(std::abs(path.acceleration(i)[0]) <= 4.001);
  CHECK_THAT(Gantry(timed("max_jerk = 40"))
                 .solve(from({{0, 0, 0}, {0, 1, 0}, {0, 12, 0}}, State{-1, 0, 0}))
                 .message,
             Mentions("accelerates 'y' so hard that it must reach 2.8"));
}

TEST_CASE("a job brakes within the limits of its first step") {
  const host::Result job = solved(Gantry(timed()).solve(host::query_from_json(
      R"({"start": [0, 0, 0], "start_velocity": [1, 0, 0], "steps": [
          {"goal": [-1, 0, 0], "set": {"stage.1.max_acceleration": 1}}]})")));
  CHECK(Controller(job.path).fault({State(3, 1), State(3, 1), State(3, no_limit)}, false,
                                   {1, 0, 0}) == no_fault);
}

TEST_CASE("a start's motion may be given by name and in a file, and faults in it are named") {
  const Gantry cell(timed());
  const auto answer = [&](const std::string& keys) {
    return cell.solve(host::query_from_json(
        host::to_json(host::query_from_json(R"({"goal": [1, 0, 0], )" + keys + "}"))));
  };
  CHECK(
      solved(
          answer(R"("start": [0, 0, 0], "start_velocity": {"z": 0.5, "y": 0, "x": 0, "grip": 0})"))
          .path.velocity(0)[2] == 0.5);
  CHECK_THAT(answer(R"("start": [0, 0, 0], "start_velocity": [1, 0])").message,
             Mentions("the start_velocity has 2 values"));
  CHECK_THAT(answer(R"("start": [0, 0, 0], "start_velocity": [0, 57, 0])").message,
             Mentions("moves 'y' at 57"));
  CHECK_THROWS_WITH(answer(R"("start_velocities": [1, 0, 0])"), Mentions("mean 'start_velocity'"));
  CHECK_THROWS_WITH(answer(R"("start_velocity": [1, 0, 0])"), Mentions("needs 'start'"));
  CHECK_THAT(Gantry().solve(from({{0, 0, 0}, {1, 0, 0}, {}}, State{1, 0, 0})).message,
             Mentions("`retime`"));
}

TEST_CASE("a stored trajectory tells when it stops being free") {
  host::Pipeline pipeline = Gantry(timed()).pipeline();
  const Path path = solved(pipeline.plan({State{-1, 0, 0}, State{1, 0, 0}})).path;
  CHECK(!pipeline.first_blocked_time(path));
  pipeline.change_scene({host::SceneChange::add("box = [0.02, 1, 1]")});
  // The palm meets the wall after 0.94 m, of which 0.125 m take a quarter of a second.
  CHECK(pipeline.first_blocked_time(path).value() == Approx(1.0645).margin(6e-4));
  CHECK(pipeline.first_blocked_time(path, 1.1) == 1.1);
  CHECK(!pipeline.first_blocked_time(path, 1.2));
  CHECK_THROWS_WITH(pipeline.first_blocked_time({path.dimension, path.values}),
                    Mentions("no trajectory"));
}

}  // namespace
}  // namespace vernier::test
