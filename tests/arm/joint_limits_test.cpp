// Limits from the URDF, its mimic joints, a limits file and the config.
#include <numbers>

#include "arm/slider.hpp"
#include "support/trajectories.hpp"

namespace vernier::test {
namespace {

std::string limit_of(double lower, double upper, double velocity = 2) {
  return fmt::format("<limit lower='{}' upper='{}' effort='1' velocity='{}'/>", lower, upper,
                     velocity);
}

std::string follower(const std::string& type, const std::string& leader, double multiplier,
                     const std::string& limit = "") {
  return urdf_link("tip") +
         urdf_joint("follower", type, "base", "tip",
                    limit + fmt::format("<mimic joint='{}' multiplier='{}'/>", leader, multiplier));
}

std::string retime_with(const ArmCell& cell, const std::string& limits) {
  return "[[stage]]\nplugin = 'retime'\njoint_limits = '" + cell.write("limits.yaml", limits) +
         "'\n";
}

/// The two rods must fold at the elbow, by more than 0.6, to get past it.
const std::string pillar = "[[map.object]]\nbox = [0.04, 0.04, 1]\nposition = [1.85, 0, 0]\n";

TEST_CASE("a mimic joint's limits hold its leader") {
  SliderCell cell("", "", follower("prismatic", "rail", -2, limit_of(-1, 3, 0.1)));
  const Joint rail = cell.space().joints.at(0);
  CHECK(State{rail.lower, rail.upper, rail.max_velocity} == State{-1.5, 0.5, 0.05});
  CHECK(cell.plan(State{0}, State{2}).status == Status::invalid_goal);
  CHECK_THAT(cell.warnings(), Mentions("'follower'"));

  cell.more =
      retime_with(cell, "joint_limits: {follower: {max_acceleration: 0.2, min_position: -0.5}}");
  CHECK(std::ranges::max(cell.plan(State{0}, State{0.2}).path.accelerations) == Approx(0.1));
  CHECK(cell.plan(State{0}, State{0.3}).status == Status::invalid_goal);
}

TEST_CASE("a follower whose limits would stop its leader altogether is reported") {
  const SliderCell cell("", "", follower("prismatic", "rail", 1, limit_of(0, 0)));
  CHECK(cell.gets_through());
  CHECK_THAT(cell.warnings(), Mentions("move at all"));
}

TEST_CASE("a continuous joint wraps only as often as its followers do") {
  const auto end_of = [](const std::string& geared, double goal) {
    return ArmCell(rod_robot("continuous") + geared).plan(State{0}, State{goal}).path.values.back();
  };
  constexpr double turn = 2 * std::numbers::pi;
  CHECK(end_of(follower("revolute", "swing", 0.5, limit_of(0, 3.1)), 5) == 5);
  CHECK(end_of(follower("continuous", "swing", 0.5), 5) == 5);
  CHECK(end_of(follower("continuous", "swing", 0.5), 11) == Approx(11 - 2 * turn));
  CHECK(end_of(follower("continuous", "swing", -2), 5) == Approx(5 - turn));
  CHECK(end_of(follower("prismatic", "swing", 0.01), 20) == 20);
}

TEST_CASE("limits of 1e16 mean a continuous joint") {
  const ArmCell cell(urdf_link("base") + urdf_link("rod", "sphere radius='1'") +
                     urdf_joint("j", "revolute", "base", "rod", limit_of(-1e16, 1e16)));
  CHECK(cell.space().joints.at(0).wraps);
}

TEST_CASE("a limits file's angles may be in degrees") {
  ArmCell cell(rod_robot());
  cell.more = retime_with(
      cell, "joint_limits: {swing: {max_velocity: !degrees 30, max_acceleration: !radians pi/3}}");
  const Path path = cell.plan(State{0}, State{2}).path;
  CHECK(std::ranges::max(path.velocities) == Approx(0.5235988));
  CHECK(std::ranges::max(path.accelerations) == Approx(1.0471976));
}

TEST_CASE("a limits file's jerk is applied, and its unknown and missing joints are reported") {
  ArmCell cell(two_rod_robot());
  cell.more = retime_with(cell,
                          "/**:\n  ros__parameters:\n    joint_limits:\n      swing: "
                          "{has_jerk_limits: true, max_jerk: 0.5}\n"
                          "      arm_elbow: {max_velocity: 0.2}");
  CHECK_THAT(cell.warnings(), !Mentions("max_jerk") && Mentions("arm_elbow") &&
                                  Mentions("no entry for 'elbow'") && Mentions("assumed to be 1"));
  CHECK(peaks(cell.plan(State{0, 0}, State{1, 1}).path, 3)[0] == Approx(0.5).epsilon(1e-4));
  cell.more = retime_with(cell, "joint_limits: {swing: {has_jerk_limits: true, max_jerk: 0}}");
  CHECK_THAT(cell.warnings(), Mentions("jerk is not limited"));
}

TEST_CASE("the planner stays within a range that is narrowed in any way") {
  const std::string soft =
      "<safety_controller soft_lower_limit='-0.5' soft_upper_limit='0.5' k_velocity='1'/>";
  ArmCell cell(urdf_link("base") + urdf_link("rod", "box size='1 0.02 0.02'", "0.5 0 0") +
                   urdf_link("forearm", "box size='1 0.02 0.02'", "0.5 0 0") +
                   urdf_joint("swing", "revolute", "base", "rod", limit_of(-2, 2)) +
                   urdf_joint("elbow", "revolute", "rod", "forearm",
                              "<origin xyz='1 0 0'/>" + limit_of(-2, 2) + soft),
               pillar);
  const auto status = [&] { return cell.plan(State{-1, 0}, State{1, 0}).status; };
  CHECK(status() == Status::ok);
  CHECK_THAT(cell.warnings(), Mentions("robot.soft_limits"));
  cell.more = "soft_limits = false\n" + pillar;
  CHECK_THAT(cell.warnings(), !Mentions("soft"));

  const std::string file =
      "joint_limits: {elbow: {has_position_limits: false, min_position: -0.5, max_position: ";
  for (const std::string& narrowing :
       {std::string("soft_limits = true\n"), std::string("limits.elbow = [-0.5, 0.5]\n"),
        retime_with(cell, file + "0.5}}")}) {
    cell.more = narrowing + pillar;
    CHECK(status() == Status::no_path);
    CHECK(cell.plan(State{-1, 0}, State{-1, 1}).status == Status::invalid_goal);
  }
  cell.more = retime_with(cell, file + "2}}") + pillar;
  const Path path = cell.plan(State{-1, 0}, State{1, 0}).path;
  REQUIRE_FALSE(path.empty());
  for (std::size_t i = 0; i < path.size(); ++i) CHECK(path[i][1] >= -0.5);
}

TEST_CASE("a start may be as far outside its limits as start_tolerance says") {
  SliderCell cell;
  CHECK_THAT(cell.plan(State{3.001}, State{1}).message, Mentions("robot.start_tolerance"));
  cell.more =
      "start_tolerance = 0.01\n[[stage]]\nplugin = 'shortcut'\n[[stage]]\nplugin = 'retime'";
  const host::Result result = cell.plan(State{3.001}, State{1});
  REQUIRE(result.solved());
  CHECK(result.path.values.front() == 3.001);
  CHECK(std::ranges::max(result.path.values) == 3.001);
  CHECK(cell.plan(State{3.02}, State{1}).status == Status::invalid_start);
  CHECK(cell.plan(State{1}, State{3.001}).status == Status::invalid_goal);
}

}  // namespace
}  // namespace vernier::test
