// The planner without the simulator, in a world that has no cells.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>

#include "support/catch.hpp"
#include "worlds.hpp"

namespace vernier::test {
namespace {

constexpr double body_radius = 0.25;

struct Post {
  Point middle;
  double radius;
};

/// Posts 0.3 m apart round (4, 0). Those in `gap` are left out.
std::vector<Post> fence(std::initializer_list<int> gap) {
  std::vector<Post> posts;
  for (int i = 0; i < 32; ++i) {
    const double angle = i * std::numbers::pi / 16;
    if (std::ranges::count(gap, i) > 0) continue;
    posts.push_back({{4 + 1.5 * std::cos(angle), 1.5 * std::sin(angle)}, 0.03});
  }
  return posts;
}

struct Rover {
  Scan scan() {
    Scan result{pose, -sweep / 2, sweep / 900, 0.05, 6, {}, noise};
    for (std::size_t ray = 0; ray < 900; ++ray) {
      const double cos = std::cos(result.bearing(ray));
      const double sin = std::sin(result.bearing(ray));
      double range = std::numeric_limits<double>::infinity();
      for (const auto& [middle, radius] : posts) {
        const double ahead = (middle.x - pose.x) * cos + (middle.y - pose.y) * sin;
        const double aside = (middle.y - pose.y) * cos - (middle.x - pose.x) * sin;
        if (ahead < 0 || std::abs(aside) > radius) continue;
        range = std::min(range, ahead - std::sqrt(radius * radius - aside * aside));
      }
      result.ranges.push_back(static_cast<float>(range * (1 + noise * normal(random))));
    }
    return result;
  }

  void drive_to(Pose to) {
    for (const auto& [middle, radius] : posts) {
      const Point way{to.x - pose.x, to.y - pose.y};
      const Point post{middle.x - pose.x, middle.y - pose.y};
      const double share = std::clamp(
          (way.x * post.x + way.y * post.y) / (way.x * way.x + way.y * way.y + 1e-30), 0.0, 1.0);
      clearance =
          std::min(clearance, std::hypot(post.x - share * way.x, post.y - share * way.y) - radius);
    }
    const bool has_moved = to.x != pose.x || to.y != pose.y;
    const double travel = has_moved ? std::atan2(to.y - pose.y, to.x - pose.x) : pose.heading;
    for (const double turn : {travel - pose.heading, to.heading - travel})
      turned += std::abs(std::remainder(turn, 2 * std::numbers::pi));
    pose = to;
    if (has_moved) pose = {to.x + slip * normal(random), to.y + slip * normal(random), to.heading};
  }

  /// Whether it arrives.
  bool go_to(Point goal) {
    navigation.begin(goal);
    for (steps = 0; steps < 1000; ++steps) {
      if (steps == posts_leave_at) posts.clear();
      const auto waypoint = navigation.step(scan());
      if (!waypoint) return false;
      drive_to(*waypoint);
      if (Point{waypoint->x, waypoint->y} == goal) return true;
    }
    FAIL("the trip does not end");
    return false;
  }

  std::vector<Post> posts{};
  double sweep = 2 * std::numbers::pi;
  double noise = 0;
  double slip = 0;
  Pose pose{};
  double clearance = 1e9;
  double turned = 0;
  int steps = 0;
  int posts_leave_at = -1;
  std::mt19937 random{1};
  std::normal_distribution<double> normal{};
  host::Navigation navigation{host::Config::load(source_file("examples/real_robot/robot.toml"))};
};

host::Navigation with_patience(int steps) {
  return host::Navigation(host::Config::load(source_file("examples/real_robot/robot.toml"))
                              .with(fmt::format("planner.patience={}", steps)));
}

}  // namespace

TEST_CASE("the real-robot example arrives") {
  const Outcome outcome = shell(fmt::format("'{}' '{}'", build_file("bin/real_robot"),
                                            source_file("examples/real_robot/robot.toml")));
  CHECK(outcome.exit_code == 0);
  CHECK_THAT(outcome.out, Mentions("7 0\narrived"));
}

TEST_CASE("a real robot finds the gap in a fence and touches nothing") {
  Rover rover{fence({0, 1})};
  SECTION("with a perfect sensor") {}
  SECTION("with a sensor that turns clockwise") { rover.sweep = -rover.sweep; }
  SECTION("with noise and a blind sector and wheels that slip") {
    rover.sweep = 4.2;
    rover.noise = 0.01;
    rover.slip = 0.01;
  }
  CHECK(rover.go_to({4, 0}));
  CHECK(rover.clearance > body_radius);
}

TEST_CASE("any field of view from 60 degrees crosses open ground, and finds the gap in a fence") {
  Rover rover;
  rover.sweep = GENERATE(60, 70, 120, 179, 180) * std::numbers::pi / 180;
  CHECK(rover.go_to({-5, 0}));
  rover.posts = fence({0, 1});
  CHECK(rover.go_to({4, 0}));
  CHECK(rover.clearance > body_radius);
}

TEST_CASE("a scanner of 270 degrees drives to a goal ahead without looking behind") {
  Rover rover;
  rover.sweep = 1.5 * std::numbers::pi;
  CHECK(rover.go_to({10, 0}));
  CHECK(rover.turned < 0.3);
}

TEST_CASE("a robot says that its goal is occupied, and goes on when it is free") {
  Rover rover{{{{2.7, 0}, 0.2}}};
  rover.noise = 0.005;
  CHECK_FALSE(rover.go_to({2.7, 0}));
  CHECK(rover.navigation.why_stopped().reason == "goal_occupied");
  CHECK_THAT(rover.navigation.why_stopped().message, Mentions("at the goal"));
  rover.posts.clear();
  CHECK(rover.navigation.step(rover.scan()));
  CHECK(rover.navigation.why_stopped().reason.empty());
}

TEST_CASE("with patience a robot waits for its goal, but no longer than that") {
  Rover rover{{{{2.7, 0}, 0.2}}};
  rover.sweep = GENERATE(1.2, 2 * std::numbers::pi);
  rover.navigation = with_patience(20);
  rover.posts_leave_at = GENERATE(15, 40);
  CHECK(rover.go_to({2.7, 0}) == (rover.posts_leave_at == 15));
  CHECK(rover.steps >= 15);
  CHECK(rover.steps < 30);
}

TEST_CASE("a robot says that it has no room, or that it sees too little") {
  Rover wedged{{{{0.3, 0}, 0.05}, {{-0.3, 0}, 0.05}, {{0, 0.3}, 0.05}, {{0, -0.3}, 0.05}}};
  CHECK_FALSE(wedged.go_to({3, 0}));
  CHECK(wedged.navigation.why_stopped().reason == "no_room");

  Rover blind;
  Scan scan = blind.scan();
  std::ranges::fill(scan.ranges, NAN);
  blind.navigation.begin({3, 0});
  for (int step = 0; step < 2000; ++step) {
    const auto waypoint = blind.navigation.step(scan);
    if (!waypoint) break;
    scan.pose = *waypoint;
  }
  CHECK(blind.navigation.why_stopped().reason == "too_little_seen");
}

TEST_CASE("a goal that is corrected at each step is reached where it then is") {
  Rover rover{fence({0, 1})};
  rover.sweep = 4.7;
  rover.navigation =
      host::Navigation(host::Config::load(source_file("examples/real_robot/robot.toml"))
                           .with(GENERATE("planner.mode=default", "planner.mode=paper")));
  Point goal{-1, 6};
  rover.navigation.begin(goal);
  for (int step = 0; step < 200 && Point{rover.pose.x, rover.pose.y} != goal; ++step) {
    goal.x += 0.05;
    rover.navigation.correct_goal(goal);
    // A goal that is refused changes nothing.
    if (step > 0) CHECK_THROWS(rover.navigation.correct_goal({0, 1e6}));
    rover.drive_to(rover.navigation.step(rover.scan()).value());
  }
  CHECK(Point{rover.pose.x, rover.pose.y} == goal);
  CHECK_THROWS(rover.navigation.correct_goal({NAN, 0}));
}

TEST_CASE("a thin panel is remembered while it is seen edge-on") {
  // The panel runs from (1, 0) to (3, 0). The goal lies just beside its end.
  const auto scan_from = [](Pose pose) {
    Scan scan{pose, 0.004 - std::numbers::pi, std::numbers::pi / 360, 0, 6};
    for (std::size_t ray = 0; ray < 720; ++ray) {
      const double range = -pose.y / std::sin(scan.bearing(ray));
      const double x = pose.x + range * std::cos(scan.bearing(ray));
      scan.ranges.push_back(range > 0 && x >= 1 && x <= 3 ? static_cast<float>(range) : blocked);
    }
    return scan;
  };
  host::Navigation navigation = with_patience(0);
  navigation.begin({1.6, -0.4});
  navigation.step(scan_from({0.5, 0.8, 0}));
  const Pose next = navigation.step(scan_from({0.4, 0, 0})).value();
  for (int i = 0; i <= 50; ++i)
    CHECK(std::hypot(std::lerp(0.4, next.x, i / 50.0) - 1, next.y * i / 50) > body_radius);
}

TEST_CASE("a real robot in an endless world gives up on a fenced goal") {
  Rover rover{fence({})};
  CHECK_FALSE(rover.go_to({4, 0}));
  CHECK(rover.navigation.why_stopped().reason == "no_way");
  CHECK(rover.clearance > body_radius);
}

TEST_CASE("a real robot that starts very near a post gets away from it") {
  Rover rover{{{{0.56, 0}, 0.3}}};
  CHECK(rover.go_to({3, 0}));
  CHECK(rover.clearance > body_radius);
}

TEST_CASE("only an infinite range shows that the way is open") {
  const auto moves_with = [](float range) {
    Rover rover;
    Scan scan = rover.scan();
    std::ranges::fill(scan.ranges, range);
    rover.navigation.begin({5, 0});
    const Pose waypoint = rover.navigation.step(scan).value();
    return waypoint.x != 0 || waypoint.y != 0;
  };
  CHECK(moves_with(blocked));
  for (const float range : {-blocked, std::nanf(""), 0.0F, 100.0F}) CHECK_FALSE(moves_with(range));
}

TEST_CASE("a scan that makes no sense is refused") {
  Rover rover;
  rover.navigation.begin({5, 0});
  Scan scan = rover.scan();
  SECTION("no ranges") { scan.ranges.clear(); }
  SECTION("no increment") { scan.angle_increment = 0; }
  SECTION("no range_max") { scan.range_max = 0; }
  SECTION("no pose") { scan.pose.x = std::nan(""); }
  SECTION("noise in percent") { scan.noise = 1; }
  CHECK_THROWS_WITH(rover.navigation.step(scan), Mentions("the scan"));
}

}  // namespace vernier::test
