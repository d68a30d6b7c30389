// Arms' trajectories from `retime`, as a controller plays them.
#include <yaml-cpp/yaml.h>

#include "arm/tool_cell.hpp"
#include "support/controller.hpp"
#include "support/dice.hpp"

namespace vernier::test {
namespace {

/// The keys of `retime` for the arm of six joints. A rate of 0 is none.
struct Timing {
  double acceleration;
  double jerk = no_limit;
  double rate = 0;

  static Timing draw(Dice& dice) {
    const double acceleration = dice.scale(1, 40);
    const double jerk = dice.chance(0.5) ? no_limit : acceleration * dice.scale(3, 300);
    return {acceleration, jerk, dice.one_of({0.0, 0.0, 0.0, 50.0, 125.0, 1000.0})};
  }
  std::string toml() const {
    return fmt::format("[[stage]]\nplugin = 'retime'\nmax_acceleration = {}\n{}\n{}\n",
                       acceleration, jerk < no_limit ? fmt::format("max_jerk = {}", jerk) : "",
                       rate > 0 ? fmt::format("rate = {}", rate) : "");
  }
  std::string fault_in(const Path& trajectory) const {
    for (std::size_t i = 0; rate > 0 && i < trajectory.size(); ++i) {
      if (std::abs(trajectory.times[i] * rate - static_cast<double>(i)) > 1e-4)
        return "the times are uneven";
    }
    return Controller(trajectory).fault({State(6, 2), State(6, acceleration), State(6, jerk)});
  }
};

host::Query line_from(const ReferenceArm& arm, const State& start, const Vector3& step,
                      double speed) {
  const host::LinkPose pose = arm.pose("tool", start);
  const auto [x, y, z] = pose.position;
  host::Query query =
      to_pose(start, {Vector3{x + step[0], y + step[1], z + step[2]}, pose.quaternion});
  query.linear = true;
  query.tool_speed = speed;
  return query;
}

/// The trajectory in a JointTrajectory file, with its times rounded to nanoseconds.
Path read_message(const std::string& file) {
  Path path;
  for (const YAML::Node& point : YAML::LoadFile(file)["points"]) {
    path.add(point["positions"].as<State>());
    for (const double each : point["velocities"].as<State>()) path.velocities.push_back(each);
    for (const double each : point["accelerations"].as<State>()) path.accelerations.push_back(each);
    const YAML::Node time = point["time_from_start"];
    path.times.push_back(time["sec"].as<double>() + 1e-9 * time["nanosec"].as<double>());
  }
  return path;
}

TEST_CASE("a slow line has no tiny steps, and its written message keeps the limits") {
  const Timing timing =
      GENERATE(Timing{5}, Timing{5, 100}, Timing{5, no_limit, 100}, Timing{5, 100, 100});
  const ToolCell cell(timing.toml());
  host::Pipeline pipeline = cell.pipeline();
  const host::Query query = line_from(cell.reference(), pointing_down(-0.5), {0, -0.2, -0.1}, 0.01);
  pipeline.save(cell.file("line.yaml"), query, solved(pipeline.plan(query)));
  const Path message = read_message(cell.file("line.yaml"));
  INFO(timing.toml());
  CHECK(timing.fault_in(message).empty());
  CHECK(message.accelerations.empty() == (timing.jerk == no_limit));
}

TEST_CASE("a fixed rate does not slow a tool") {
  const auto [rate, speed] =
      GENERATE(table<double, double>({{100, 0.005}, {50, 0.002}, {250, 0.002}}));
  const ToolCell cell(Timing{5, no_limit, rate}.toml());
  const host::Result line =
      solved(cell.solve(line_from(cell.reference(), pointing_down(0), {0, 0.06, 0}, speed)));
  CHECK(line.path.times.back() == Approx(0.06 / speed).epsilon(0.01));
}

TEST_CASE("a low rate slows a line only until its steps keep to it") {
  const double rate = GENERATE(2, 5, 10);
  const ToolCell cell(Timing{5, no_limit, rate}.toml());
  const Path line =
      solved(cell.solve(line_from(cell.reference(), pointing_down(-0.4), {0, 0.5, 0}, 2))).path;
  // Steps of 2 cm keep well within the line's millimetre, and there are 25 of those.
  CHECK(line.size() < 30);
  CHECK(cell.reference().most_off_line("tool", Controller(line).states(10)).distance <= 1e-3);
}

TEST_CASE("a robot that is at its goal already gets a trajectory of one state") {
  const Path path =
      solved(ToolCell(Timing{1}.toml()).plan(pointing_down(0), pointing_down(0))).path;
  CHECK(path.times == std::vector{0.0});
  CHECK(path.values == pointing_down(0));
}

TEST_CASE("a thousand seeded lines keep their limits, their speed and their line", "[slow]") {
  Dice dice(GENERATE(range(0U, 200U)));
  const Timing timing = Timing::draw(dice);
  ToolCell cell(pillar + timing.toml());
  host::Pipeline pipeline = cell.pipeline();
  const ReferenceArm arm = cell.reference();
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  for (int i = 0; i < 5; ++i) {
    const double speed = dice.scale(0.001, 0.5);
    // Away from the pillar, and inside the arm's reach.
    const double length = std::min(speed * dice.scale(0.3, timing.rate > 200 ? 2 : 40), 0.2);
    const double heading = dice.between(0, 6.28);
    const double climb = dice.between(-1, 1);
    const State start = pointing_down(dice.between(0.7, 2.5));
    const Vector3 step{length * std::cos(heading) * std::cos(climb),
                       length * std::sin(heading) * std::cos(climb), length * std::sin(climb)};
    CAPTURE(timing.toml(), i, speed, length);
    const Path path = solved(pipeline.plan(line_from(arm, start, step, speed))).path;
    REQUIRE(timing.fault_in(path) == no_fault);

    const Path played = Controller(path).states(3);
    const PoseError off_line = arm.most_off_line("tool", played);
    REQUIRE((off_line.distance <= 1e-3 && off_line.angle <= 1e-2));
    REQUIRE_FALSE(oracle.collides(played));
    // It cannot beat the tool's speed. Where no joint's limit is near, it comes close to it.
    REQUIRE(path.times.back() >= 0.999 * length / speed);
    const double ramps =
        0.1 + 20 * speed / timing.acceleration + 3 * timing.acceleration / timing.jerk;
    if (speed < 0.05) REQUIRE(path.times.back() <= 1.03 * length / speed + ramps);
  }
}

TEST_CASE("two hundred seeded moves round a pillar keep their limits and stay free", "[slow]") {
  Dice dice(GENERATE(range(1000U, 1050U)));
  const Timing timing = Timing::draw(dice);
  ToolCell cell(pillar + (dice.chance(0.7) ? "[[stage]]\nplugin = 'shortcut'\n" : "") +
                timing.toml());
  host::Pipeline pipeline = cell.pipeline();
  Oracle oracle(cell.robot());
  oracle.set_scene(cell.scene());
  for (int i = 0; i < 4; ++i) {
    CAPTURE(cell.more, i);
    const Path path = solved(pipeline.plan({pointing_down(dice.between(-1.5, -0.4)),
                                            pointing_down(dice.between(0.4, 1.5))}))
                          .path;
    REQUIRE(timing.fault_in(path) == no_fault);
    REQUIRE_FALSE(oracle.collides(Controller(path).states(4)));
  }
}

}  // namespace
}  // namespace vernier::test
