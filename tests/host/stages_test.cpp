#include <cmath>
#include <random>

#include "host/project.hpp"
#include "support/trajectories.hpp"

namespace vernier::test {
namespace {

const Drawing pillar{
    "...........",  //
    "...........",  //
    ".....#.....",  //
    ".....#.....",  //
    ".....#.....",
};

host::Result around_the_pillar(const std::string& stages,
                               const std::string& planner = "'grid_search'") {
  const Project project("", pillar);
  return host::Pipeline(project.config().with("planner=" + planner).with("stage=" + stages))
      .plan({State{0, 4}, State{10, 4}});
}

/// Each state follows from the last by that one's velocity and acceleration.
void check_consistent(const Path& path) {
  REQUIRE(path.times.size() == path.size());
  for (std::size_t i = 0; i + path.dimension < path.values.size(); ++i) {
    const double step = path.times[i / path.dimension + 1] - path.times[i / path.dimension];
    REQUIRE(step > 0);
    REQUIRE(path.values[i + path.dimension] ==
            Approx(path.values[i] + (path.velocities[i] + path.accelerations[i] * step / 2) * step)
                .margin(1e-6));
    REQUIRE(path.velocities[i + path.dimension] ==
            Approx(path.velocities[i] + path.accelerations[i] * step).margin(1e-5));
  }
  CHECK(path.velocities.front() == 0);
  CHECK(path.velocities.back() == 0);
}

}  // namespace

TEST_CASE("retime gives up a long trajectory for a cancel, and not for the time limit") {
  const auto [robot, keys] = GENERATE(table<std::string, std::string>({
      {"", "time_step = 0.001"},
      {"", "rate = 1000"},
      {"robot = {footprint = [[0.2, 0], [-0.1, 0.1], [-0.1, -0.1]], turning_radius = 1}",
       "time_step = 0.001"},
  }));
  CAPTURE(robot, keys);
  const Project project("", pillar);
  Plugins plugins(robot.empty() ? project.config() : project.config().with(robot));
  const auto retime = plugins.create("stage", "plugin = 'retime'\n" + keys).find<Stage>();
  const Path path = robot.empty() ? Path{2, {1, 1, 9, 1}} : Path{3, {1, 1, 0, 9, 1, 0}};

  const Probe out_of_time(0);
  CHECK(retime->improve(path, out_of_time.context()).size() > 8000);
  vernier_context cancelled = *out_of_time.context().raw();
  cancelled.stop_reason = [](void*) noexcept -> vernier_status { return VERNIER_CANCELLED; };
  CHECK_THROWS_AS(retime->improve(path, Context(&cancelled)), Error);
}

TEST_CASE("shortcut pulls a path nearly taut") {
  const host::Result result = around_the_pillar("['shortcut']");
  const double taut = 1 + 2 * std::hypot(4.5, 2.5);
  CHECK(result.length >= taut);
  CHECK(result.length < 1.01 * taut);
  REQUIRE(result.stages.size() == 2);
  CHECK(result.stages[0].length > result.stages[1].length);
}

TEST_CASE("smooth turns gently and resample keeps the shape") {
  const host::Result raw = around_the_pillar("[]");
  const Path path = around_the_pillar("['smooth']").path;
  for (std::size_t i = 2; i < path.size(); ++i) {
    const auto heading = [&](std::size_t k) {
      return std::atan2(path[k][1] - path[k - 1][1], path[k][0] - path[k - 1][0]);
    };
    CHECK(std::abs(heading(i) - heading(i - 1)) < 0.12);
  }
  const host::Result dense = around_the_pillar("[{plugin = 'resample', spacing = 0.25}]");
  CHECK(dense.length == Approx(raw.length));
  for (std::size_t i = 1; i < dense.path.size(); ++i) {
    CHECK(std::hypot(dense.path[i][0] - dense.path[i - 1][0],
                     dense.path[i][1] - dense.path[i - 1][1]) <= 0.25 + 1e-9);
  }
}

TEST_CASE("no stage makes a path dearer on a cost map") {
  const std::string stage = GENERATE("shortcut", "smooth", "resample", "retime");
  const Project project("[planner]\nplugin = 'grid_search'", Drawing(20, std::string(20, '.')));
  host::Pipeline plain(project.config());
  host::Pipeline staged(project.config().with("stage=" + stage));
  std::mt19937 random(5);
  const auto place = [&] { return static_cast<double>(random() % 20); };
  for (int round = 0; round < 60; ++round) {
    const Point corner{place(), place()};
    const host::Query query{
        State{place(), place()},
        State{place(), place()},
        {{corner, {corner.x + 3, corner.y + 2}, round % 7 == 6 ? blocked : 1 + place() / 2}}};
    const host::Result before = plain.plan(query);
    const host::Result after = staged.plan(query);
    CAPTURE(stage, round, after.message);
    REQUIRE(after.status == before.status);
    CHECK(after.cost <= before.cost * (1 + 1e-9));
  }
}

TEST_CASE("retime keeps a planar robot within its speed and acceleration") {
  const auto timed = [](const std::string& more) {
    return around_the_pillar("[{plugin = 'retime', max_velocity = 2, max_acceleration = 0.5" +
                             more + "}]")
        .path;
  };
  const Path path = timed("");
  check_consistent(path);
  for (std::size_t i = 0; i < path.values.size(); i += 2) {
    CHECK(std::hypot(path.velocities[i], path.velocities[i + 1]) <= 2 + 1e-9);
    CHECK(std::hypot(path.accelerations[i], path.accelerations[i + 1]) <= 0.5 + 1e-9);
  }
  CHECK(path.times.back() < timed(", blend = false").times.back());
}

TEST_CASE("retime limits a planar robot's jerk, and keeps it off the pillar") {
  const host::Result result = around_the_pillar(
      fmt::format("[{}{{plugin = 'retime', max_velocity = 2, max_acceleration = 1, max_jerk = 2}}]",
                  GENERATE("", "'shortcut', ", "'smooth', ")));
  REQUIRE(result.solved());
  Path rows = dense_positions(result.path, 0.01);
  for (std::size_t i = 0; i < rows.size(); ++i)
    REQUIRE_FALSE((std::abs(rows[i][0] - 5) < 0.4998 && rows[i][1] > 1.5002));
  for (const double most : {2, 1, 2}) {
    rows = differences(rows, 0.01);
    for (std::size_t i = 0; i < rows.size(); ++i)
      REQUIRE(std::hypot(rows[i][0], rows[i][1]) <= most * (1 + 1e-5));
  }
}

TEST_CASE("retime takes the least time on a straight path") {
  const Project project(
      faulty("[[stage]]\nplugin = 'retime'\nmax_velocity = 2\nmax_acceleration = 4"), pillar);
  CHECK(project.pipeline().plan({State{0, 0}, State{10, 0}}).path.times.back() == Approx(5.5));
}

#if WITH_ARMS
TEST_CASE("retime holds an arm to the URDF and to a MoveIt limits file") {
  const TempDir folder;
  const std::string file = folder.write(
      "limits.yaml",
      "joint_limits:\n  elbow: {has_velocity_limits: true, max_velocity: 0.25, "
      "has_acceleration_limits: true, max_acceleration: 0.5}\n  shoulder: {max_velocity: 9}");
  const std::string toml =
      "map.file = 'scene.yaml'\nrobot.urdf = 'arm.urdf'\nplanner = 'lazy_grid'\n"
      "stage = ['shortcut', {plugin = 'retime', max_acceleration = 3, joint_limits = '" +
      file + "'}]";
  const std::string samples = source_file("framework/program/verify/samples");
  const host::Result result =
      host::Pipeline(host::Config::parse(toml, samples)).plan({State{-1, 0}, State{0.7, 0}});
  REQUIRE(result.solved());
  check_consistent(result.path);
  for (std::size_t i = 0; i < result.path.values.size(); ++i) {
    CHECK(std::abs(result.path.velocities[i]) <= (i % 2 == 0 ? 1 : 0.25) + 1e-9);
    CHECK(std::abs(result.path.accelerations[i]) <= (i % 2 == 0 ? 3 : 0.5) + 1e-9);
  }
  folder.write("limits.yaml", "joint_limits:\n  elbow: {max_velocity: 0}");
  CHECK_THAT(refusal(toml, samples), Mentions("limits.yaml:2: max_velocity"));
}

TEST_CASE("joint values in degrees get a hint") {
  host::Pipeline pipeline(host::Config::parse("robot.urdf = 'arm.urdf'\nplanner = 'lazy_grid'",
                                              source_file("framework/program/verify/samples")));
  CHECK_THAT(pipeline.plan({State{0, 0}, State{90, -45}}).message,
             Mentions("'shoulder'") && Mentions("degrees"));
  CHECK_THAT(pipeline.plan({State{0, 0}, State{3.1, 0}}).message, !Mentions("degrees"));
}
#endif

}  // namespace vernier::test
