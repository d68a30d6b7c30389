// A cloud's filter among many objects.
#include "lib/formats/clouds/filter.hpp"

#include "arm/cell.hpp"
#include "lib/collision/solid.hpp"

namespace vernier::test {
namespace {

TEST_CASE("among many objects, a filter drops just the points that a test of each pair drops") {
  const int count = GENERATE(0, 1, 7, 9, 300);
  std::mt19937 random(count);
  const auto number = [&] { return std::ldexp(random(), -31) - 1; };
  const auto random_pose = [&] {
    const Vector3 position{number(), number(), number()};
    return Transform::shift(position) *
           Transform::roll_pitch_yaw({3 * number(), number(), number()});
  };
  const std::vector<double> corners{0, 0, 0, 0.3, 0, 0, 0, 0.3, 0, 0, 0, 0.3};
  const std::vector<std::uint32_t> faces{0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
  const std::array kinds{
      Shape{ShapeType::box, {}, {0.6, 0.1, 0.02}}, Shape{ShapeType::sphere, {}, {0.05}},
      Shape{ShapeType::cylinder, {}, {0.03, 0.4}}, Shape{ShapeType::mesh, {}, {}, corners, faces}};
  std::vector<Shape> known;
  std::vector<collision::Solid> solids;
  for (int i = 0; i < count; ++i) {
    known.emplace_back(kinds[i % kinds.size()]).pose = random_pose();
    solids.emplace_back(known.back());
  }

  constexpr double radius = 0.005;
  constexpr double distance = 0.02;
  const Shape ball{ShapeType::sphere, random_pose(), {radius}};
  clouds::Points points;
  clouds::Points expected;
  for (int i = 0; i < 20000; ++i) {
    const Vector3 place{number(), number(), number()};
    std::ranges::copy(ball.pose.inverse() * place, std::back_inserter(points));
    bool is_near = false;
    for (int k = 0; k < count; ++k)
      is_near |= solids[k].signed_distance(known[k].pose.inverse() * place) <= distance + radius;
    if (!is_near) expected.insert(expected.end(), points.end() - 3, points.end());
  }
  CHECK((expected.size() < points.size()) == (count > 0));

  const std::vector<Shape> kept = clouds::filter_points({clouds::point_set(ball, points)}, known,
                                                        distance, 0, Probe().context());
  CHECK(std::ranges::equal(kept.at(0).vertices, expected));
}

}  // namespace
}  // namespace vernier::test
