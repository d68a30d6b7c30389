#include <algorithm>
#include <vernier/vernier.hpp>

namespace vernier::disc {
namespace {

/// x and y, bounded by the upright box around the map.
std::vector<Joint> joints_within(const Frame& frame) {
  const auto corner = [&](double x, double y) { return frame.to_world(GridPoint{x, y}); };
  const Point a = corner(0, 0);
  const Point b = corner(frame.width, 0);
  const Point c = corner(0, frame.height);
  const Point d = corner(frame.width, frame.height);
  const auto [left, right] = std::minmax({a.x, b.x, c.x, d.x});
  const auto [bottom, top] = std::minmax({a.y, b.y, c.y, d.y});
  return {{"x", left, right, frame.unit_x}, {"y", bottom, top, frame.unit_y}};
}

class Disc final : public Robot {
 public:
  static void describe(Description& about) {
    about.name = "disc";
    about.summary = "A round robot, or a point, that moves freely in the plane";
    about
        .real("radius", 0,
              "With any safety margin. In the unit of the map's lengths: metres, but feet on a "
              "raster in feet, and cells on a Moving AI map")
        .at_least(0);
  }

  explicit Disc(const Setup& setup) {
    constexpr double far = 1e9;
    const auto map = setup.map().find<Grid>();
    space_.joints =
        map ? joints_within(map->frame()) : std::vector<Joint>{{"x", -far, far}, {"y", -far, far}};
    space_.radius = setup["radius"].real();
  }

  const Space& space() const override { return space_; }

 private:
  Space space_;
};

}  // namespace
}  // namespace vernier::disc

VERNIER_PLUGIN(vernier::disc::Disc)
