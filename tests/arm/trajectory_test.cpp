// `retime` on arms: jerk, shortening in time, a fixed rate and ROS's message.
#include <yaml-cpp/yaml.h>

#include "arm/slider.hpp"
#include "support/trajectories.hpp"

namespace vernier::test {
namespace {

std::string retime_stage(const std::string& keys) {
  return "[[stage]]\nplugin = 'retime'\n" + keys + "\n";
}

/// The two rods must fold at the elbow to get past it.
const std::string post = "[[map.object]]\nbox = [0.04, 0.04, 1]\nposition = [1.7, 0, 0]\n";

bool keeps_within(const State& measured, const State& limits) {
  return std::ranges::equal(measured, limits,
                            [](double peak, double most) { return peak <= most * (1 + 1e-5); });
}

TEST_CASE("a straight move with a jerk limit takes about the least time") {
  // At up to 2 m/s. The times are those of the seven-phase S-curve, worked out by hand.
  const auto [keys, goal, least, excess] = GENERATE(table<std::string, double, double, double>(
      {{"max_acceleration = 10\nmax_jerk = 200", 3, 1.5 + 0.2 + 0.05, 1e-9},
       {"max_acceleration = 100\nmax_jerk = 8", 3, 1.5 + 1, 0.05},
       {"max_acceleration = 100\nmax_jerk = 8", 0.016, 0.4, 0.25}}));
  SliderCell cell;
  cell.more = retime_stage(keys);
  const Path path = cell.plan(State{0}, State{goal}).path;
  INFO(keys);
  CHECK(path.times.back() >= least * (1 - 1e-9));
  CHECK(path.times.back() <= least * (1 + excess));
  CHECK(path.accelerations.front() == 0);
  CHECK(path.accelerations.back() == 0);
}

TEST_CASE("a trajectory round an obstacle keeps every limit, is free, and is no longer") {
  const double jerk = GENERATE(2.0, 40.0, 5000.0);
  const std::string more = GENERATE("", "blend = false", "rate = 500");
  const std::string before = GENERATE("", "[[stage]]\nplugin = 'shortcut'\n");
  CAPTURE(jerk, more, before);
  ArmCell cell(two_rod_robot());
  cell.more = post + before +
              retime_stage(fmt::format("max_acceleration = [6, 3]\nmax_jerk = [{}, {}]\n{}", jerk,
                                       2 * jerk, more));
  const host::Result result = cell.plan(State{-1, 0}, State{1.2, 0.1});
  REQUIRE(result.solved());
  const Path& path = result.path;
  CHECK(keeps_within(peaks(path, 1, 2e-3), {2, 2}));
  CHECK(keeps_within(peaks(path, 2, 2e-3), {6, 3}));
  CHECK(keeps_within(peaks(path, 3, 2e-3), {jerk, 2 * jerk}));
  const double given = result.stages[result.stages.size() - 2].length;
  CHECK(result.length <= given * (1 + 1e-9));
  if (more == "blend = false") CHECK(result.length == Approx(given));
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  CHECK_FALSE(oracle.collides(dense_positions(path, 2e-3)));
}

TEST_CASE("with a jerk limit the acceleration changes evenly from each state to the next") {
  const ArmCell cell(two_rod_robot(), post + retime_stage("max_acceleration = 5\nmax_jerk = 50"));
  const Path path = cell.plan(State{-1, 0}, State{1, 0}).path;
  REQUIRE(path.size() > 10);
  for (std::size_t i = 0; i + 2 < path.values.size(); ++i) {
    const double step = path.times[i / 2 + 1] - path.times[i / 2];
    const double now = path.accelerations[i];
    const double next = path.accelerations[i + 2];
    REQUIRE((step > 0 && step <= 0.1 + 1e-12));
    REQUIRE(std::abs(next - now) <= 50 * step * (1 + 1e-6));
    REQUIRE(path.velocities[i + 2] ==
            Approx(path.velocities[i] + (now + next) / 2 * step).margin(1e-7));
    REQUIRE(path.values[i + 2] ==
            Approx(path.values[i] + (path.velocities[i] + (2 * now + next) / 6 * step) * step)
                .margin(1e-8));
  }
}

TEST_CASE("a fold of the elbow is timed to hide within the swing of the shoulder") {
  const ArmCell cell(two_rod_robot(), post + "[[stage]]\nplugin = 'shortcut'\n" +
                                          retime_stage("max_acceleration = 20"));
  // The shoulder alone needs 4 / 2 + 2 / 20 seconds.
  CHECK(cell.plan(State{-2, 0}, State{2, 0}).path.times.back() < 1.02 * 2.1);
}

TEST_CASE("a fixed rate gives even times, however slow it is") {
  const double rate = GENERATE(0.5, 7.0, 1000.0);
  const ArmCell cell(two_rod_robot(),
                     post + "[[stage]]\nplugin = 'shortcut'\n" +
                         retime_stage(fmt::format("max_acceleration = 9\nrate = {}", rate)));
  const host::Result result = cell.plan(State{-1, 0}, State{1, 0});
  REQUIRE(result.solved());
  for (std::size_t i = 0; i < result.path.size(); ++i)
    REQUIRE(result.path.times[i] == Approx(static_cast<double>(i) / rate).epsilon(1e-12));
  CHECK(result.path.velocities.back() == 0);
}

TEST_CASE("a line is not slowed much by a jerk limit, and its tool speed keeps the spacing") {
  const host::Config config = host::Config::load(source_file("configs/pick_and_place.toml"));
  const auto timed = [&](const std::string& keys, std::optional<double> tool_speed = {}) {
    host::Pipeline pipeline(
        config.with("stage=[{plugin = 'retime', max_acceleration = 10" + keys + "}]"));
    const host::PoseGoals above{{Vector3{0.5, -0.35, 0.2}, host::Quaternion{0, 1, 0, 0}}};
    const host::PoseGoals aside{{Vector3{0.4, -0.15, 0.35}, host::Quaternion{0, 1, 0, 0}}};
    const Path approach =
        pipeline.plan({.start = State{0, -0.3, 1.2, 0, 1.2, 0}, .goals = {above}}).path;
    const host::Result line =
        pipeline.plan({.start = State(approach.back().begin(), approach.back().end()),
                       .goals = {aside},
                       .linear = true,
                       .tool_speed = tool_speed});
    INFO(line.message);
    REQUIRE(line.solved());
    return line.path;
  };
  CHECK(timed(", max_jerk = 50").times.back() < 3 * timed("").times.back());
  for (const char* jerk : {"", ", max_jerk = 100"}) {
    const Path even = timed(std::string(", rate = 50") + jerk, 0.2);
    CHECK(even.times.back() == Approx(0.02 * static_cast<double>(even.size() - 1)).epsilon(1e-9));
    // The line is 0.27 m long.
    CHECK(even.times.back() < 1.4 * 0.27 / 0.2);
  }
}

TEST_CASE("a .yaml output is a JointTrajectory for each solved query") {
  ArmCell cell(
      urdf_link("base") + urdf_link("rod", "box size='1 0.02 0.02'", "0.5 0 0") +
          urdf_joint("no: #1", "revolute", "base", "rod"),
      "[[query]]\nstart = [0]\ngoal = [1e-5]\n[[query]]\ngoal = [9]\n[[query]]\ngoal = [3]\n"
      "[[query]]\ngoal = [3]\n");
  CHECK_THAT(cell.run("plan", "-o out.yaml").err, Mentions("retime"));
  cell.more += retime_stage("");
  CHECK(cell.run("plan", "-o out.yaml").exit_code == 1);
  const std::string text = read_file(cell.file("out.yaml"));
  CHECK_THAT(text, Mentions("# query 2: invalid_goal") && Mentions("positions: [1.0e-05]"));
  const std::vector<YAML::Node> messages = YAML::LoadAll(text);
  REQUIRE(messages.size() == 3);
  CHECK(messages[1]["joint_names"][0].Scalar() == "no: #1");
  const YAML::Node last = messages[1]["points"][messages[1]["points"].size() - 1];
  CHECK(last["positions"][0].Scalar() == "3.0");
  // It never reaches 2 rad/s, so it takes 2 * sqrt(2.99999) seconds.
  CHECK(last["time_from_start"]["sec"].as<int>() == 3);
  CHECK(last["time_from_start"]["nanosec"].as<int>() == 464'095'842);
  CHECK(last["accelerations"].size() == 0);
  CHECK(messages[2]["points"].size() == 1);
}

TEST_CASE("MoveIt's Panda is timed with each of its limits files", "[data]") {
  SKIP_WITHOUT_DATA();
  const auto [file, share] = GENERATE(
      table<std::string, double>({{"hard_joint_limits.yaml", 1}, {"joint_limits.yaml", 0.25}}));
  const std::string folder = data_file("robots/moveit_resources");
  const host::Result result =
      host::Pipeline(
          host::Config::parse(
              "planner = 'lazy_grid'\n[robot]\nurdf = 'panda_description/urdf/panda.urdf'\n"
              "srdf = 'panda_moveit_config/config/panda.srdf'\ngroup = 'panda_arm'\n"
              "[[map.object]]\nsphere = 0.1\nposition = [0.25, 0.3, 0.55]\n" +
                  retime_stage("joint_limits = 'panda_moveit_config/config/" + file + "'"),
              folder),
          [](const std::string&) {})
          .plan({"ready", State{2, -0.3, 0, -2, 0.4, 1.8, 0}});
  REQUIRE(result.solved());
  State accelerations{15, 7.5, 10, 12.5, 15, 20, 20};
  for (double& most : accelerations) most *= share;
  CHECK(keeps_within(peaks(result.path, 1), {2.175, 2.175, 2.175, 2.175, 2.61, 2.61, 2.61}));
  CHECK(keeps_within(peaks(result.path, 2), accelerations));
  CHECK(keeps_within(peaks(result.path, 3), State(7, 300)));
}

}  // namespace
}  // namespace vernier::test
