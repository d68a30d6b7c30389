#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <vernier/segment.hpp>

#include "support/catch.hpp"

namespace vernier::test {
namespace {

constexpr double pi = std::numbers::pi;

/// Empty, with the origin at its centre.
std::shared_ptr<CostGrid> hall(int cells, double step, double unit_x = 1, double unit_y = 1) {
  const double half = cells * step / 2;
  const Frame frame{cells, cells, {-half, -half}, step, step, 0, unit_x, unit_y};
  return std::make_shared<CostGrid>(frame, std::vector<float>(frame.cell_count(), 1));
}

/// The distance from the middle of a square to its side.
double to_side(double half_side, double bearing) {
  return half_side / std::max(std::abs(std::cos(bearing)), std::abs(std::sin(bearing)));
}

class Finder {
 public:
  explicit Finder(std::shared_ptr<CostGrid> world, const std::string& keys = "")
      : plugins_(std::move(world)),
        sensor_(plugins_.create("sensor", "plugin = 'range_finder'\n" + keys).find<Sensor>()) {}

  Scan scan(Pose pose = {}, std::uint64_t seed = 0) {
    return sensor_->scan(pose, Probe(1e9, seed).context());
  }

 private:
  Plugins plugins_;
  std::shared_ptr<Sensor> sensor_;
};

}  // namespace

TEST_CASE("rays end where a segment would first be blocked") {
  std::mt19937 random(1);
  const Frame frame{70, 50, {3, -2}, 0.1, 0.1, 0.7};
  std::vector<float> costs(frame.cell_count(), 1);
  for (int i = 0; i < 40; ++i) costs[random() % costs.size()] = blocked;
  costs[frame.index({30, 20})] = 1;
  const auto world = std::make_shared<CostGrid>(frame, costs);
  const Point from = frame.to_world(GridPoint{30.3, 20.6});

  const Scan scan = Finder(world, "rays = 200").scan({from.x, from.y, 1});
  for (std::size_t ray = 0; ray < scan.ranges.size(); ++ray) {
    const auto is_free_for = [&](double length) {
      const Point to{from.x + length * std::cos(scan.bearing(ray)),
                     from.y + length * std::sin(scan.bearing(ray))};
      return segment_cost(world->view(), frame.to_grid(from), frame.to_grid(to)).is_free();
    };
    REQUIRE(is_free_for(scan.ranges[ray] - 1e-5));
    REQUIRE_FALSE(is_free_for(scan.ranges[ray] + 1e-5));
  }
}

TEST_CASE("a ray does not slip between cells that touch at a corner") {
  Finder finder(draw_grid({".#..", "#...", "....", "...."}), "field_of_view = 0.1");
  const Scan scan = finder.scan({0, 0, pi / 4});
  REQUIRE(scan.ranges.size() == 1);
  CHECK(scan.ranges[0] == Approx(std::sqrt(0.5)));
}

TEST_CASE("the default range follows the cell size") {
  CHECK(Finder(hall(10, 0.05)).scan().range_max == Approx(7.5));
  CHECK(Finder(hall(10, 90)).scan().range_max == Approx(13'500));
}

TEST_CASE("ranges are in metres on a map in degrees") {
  Finder finder(hall(20, 0.001, 80'000, 110'000), "field_of_view = 0.1");
  CHECK(finder.scan({0, 0, 0}).ranges[0] == Approx(800));
  CHECK(finder.scan({0, 0, pi / 2}).ranges[0] == Approx(1100));
  CHECK(finder.scan({0, 0, pi / 4}).ranges[0] == Approx(800 * std::sqrt(2.0)));
}

TEST_CASE("the range finder sees changes to the map") {
  const auto world = hall(64, 1);
  Finder finder(world, "field_of_view = 0.1");
  CHECK(finder.scan().ranges[0] == Approx(32));
  world->set({50, 0, 51, 64}, blocked);
  CHECK(finder.scan().ranges[0] == Approx(18));
}

TEST_CASE("returns that are too far or too near or missing read as in ROS") {
  const auto count = [](const std::string& keys, auto is_it) {
    return std::ranges::count_if(Finder(hall(10, 1), keys).scan().ranges, is_it);
  };
  CHECK(count("range = 4", [](float range) { return range == blocked; }) == 1000);
  CHECK(count("min_range = 8", [](float range) { return range == -blocked; }) == 1000);
  const auto missing = count("dropout = 0.2", [](float range) { return std::isnan(range); });
  CHECK(missing > 150);
  CHECK(missing < 250);
}

TEST_CASE("a limited field of view has its share of the rays around its heading") {
  const Scan scan = Finder(hall(10, 1), "field_of_view = 90\nheading = 30").scan({0, 0, 1});
  REQUIRE(scan.ranges.size() == 250);
  CHECK((scan.bearing(0) + scan.bearing(249)) / 2 == Approx(1 + pi / 6));
}

TEST_CASE("noise grows with distance") {
  for (const double half_side : {2.0, 40.0}) {
    const Scan scan = Finder(hall(8, half_side / 4), "noise = 0.01").scan();
    double squares = 0;
    for (std::size_t ray = 0; ray < 1000; ++ray) {
      squares += std::pow(scan.ranges[ray] / to_side(half_side, scan.bearing(ray)) - 1, 2);
    }
    CHECK(std::sqrt(squares / 1000) == Approx(0.01).epsilon(0.1));
    CHECK(scan.noise == 0.01);
  }
}

TEST_CASE("noise differs from scan to scan and repeats for a trip and a seed") {
  Finder finder(hall(10, 1), "noise = 0.01");
  const auto trip_with = [&](std::uint64_t seed) {
    return std::vector{finder.scan({}, seed).ranges, finder.scan({}, seed).ranges,
                       finder.scan({1, 0, 0}, seed).ranges};
  };
  const auto first = trip_with(7);
  CHECK((first[0] != first[1]));
  CHECK((trip_with(8)[0] != first[0]));
  CHECK((trip_with(7) == first));
}

TEST_CASE("units off the centre merge into one body-centred scan") {
  const Scan scan = Finder(hall(10, 1), R"(unit = [
      { offset = [0.4, 0.1], field_of_view = 220 },
      { offset = [-0.4, 0], heading = 180, field_of_view = 220 }])")
                        .scan({0, 0, 0.3});
  REQUIRE(scan.ranges.size() == 1000);
  for (std::size_t ray = 0; ray < 1000; ++ray) {
    REQUIRE(scan.ranges[ray] == Approx(to_side(5, scan.bearing(ray))).epsilon(0.01));
  }
}

TEST_CASE("a merged scan does not read past an obstacle that no unit sees") {
  // One cell, from -0.05 to 0.05 in x and from 0.25 to 0.35 in y, between the fields of view.
  const auto world = hall(41, 0.1);
  world->set({20, 23, 21, 24}, blocked);
  const Scan scan = Finder(world, R"(unit = [
      { offset = [0.3, 0], field_of_view = 240 },
      { offset = [-0.3, 0], heading = 180, field_of_view = 240 }])")
                        .scan();
  for (std::size_t ray = 0; ray < scan.ranges.size(); ++ray) {
    const double bearing = scan.bearing(ray);
    if (std::abs(bearing - pi / 2) < std::atan(0.05 / 0.25)) CHECK(std::isnan(scan.ranges[ray]));
    if (bearing < 0) CHECK(scan.ranges[ray] == Approx(to_side(2.05, bearing)).epsilon(0.01));
  }
}

TEST_CASE("bearings that no unit covers have no reading") {
  const Scan scan = Finder(hall(10, 1), "offset = [0.3, 0]\nfield_of_view = 180").scan();
  CHECK(std::isnan(scan.ranges.front()));
  CHECK(scan.ranges[500] == Approx(5).epsilon(1e-3));
}

TEST_CASE("a range finder that contradicts itself is refused") {
  CHECK_THROWS_WITH(Finder(hall(4, 1), "range = 1\nmin_range = 2"), Mentions("less than range"));
  CHECK_THROWS_WITH(Finder(hall(4, 1), "range = 1\noffset = [2, 0]"), Mentions("mounted farther"));
  CHECK_THROWS_WITH(Finder(hall(4, 1), "heading = 5\nunit = [{}]"), Mentions("in each unit"));
}

}  // namespace vernier::test
