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
    pose = to;
    if (has_moved) pose = {to.x + slip * normal(random), to.y + slip * normal(random), to.heading};
  }

  /// Whether it arrives.
  bool go_to(Point goal) {
    navigation.begin(goal);
    for (int step = 0; step < 1000; ++step) {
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
  std::mt19937 random{1};
  std::normal_distribution<double> normal{};
  host::Navigation navigation{host::Config::load(source_file("examples/real_robot/robot.toml"))};
};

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

TEST_CASE("a real robot in an endless world gives up on a fenced goal") {
  Rover rover{fence({})};
  CHECK_FALSE(rover.go_to({4, 0}));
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
