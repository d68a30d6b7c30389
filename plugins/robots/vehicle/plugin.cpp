#include <fmt/format.h>

#include <numbers>
#include <vernier/plugin.hpp>

#include "lib/geometry/plane/outline.hpp"
#include "lib/kinematics/position_joints.hpp"
#include "lib/steering/vehicle_steering.hpp"

namespace vernier::plane {
namespace {

/// Whether each of two sides has the other's ends on opposite sides of it.
bool sides_cross(Point a, Point b, Point c, Point d) {
  return cross(b - a, c - a) * cross(b - a, d - a) < 0 &&
         cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

/// Anticlockwise, and with no corner given twice in a row.
std::vector<Point> read_footprint(Value given) {
  constexpr std::size_t most_corners = 1000;
  std::vector<Point> corners;
  for (const Value& item : given.items()) {
    const Point corner = to_point(item.reals());
    if (norm(corner) > 1e6) given.refuse("a corner is absurdly far from the robot's centre");
    if (corners.empty() || corner != corners.back()) corners.push_back(corner);
  }
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  const std::size_t count = corners.size();
  if (count < 3 || count > most_corners)
    given.refuse(fmt::format(
        "it needs from 3 to {} different corners; for a round robot give `radius`", most_corners));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k + 1 < i; ++k) {
      if (!sides_cross(corners[i], corners[(i + 1) % count], corners[k], corners[k + 1])) continue;
      given.refuse(
          fmt::format("its sides from ({}, {}) and from ({}, {}) cross; list the corners in order "
                      "round the outline",
                      corners[k].x, corners[k].y, corners[i].x, corners[i].y));
    }
  }
  const double area = signed_area(corners);
  if (std::abs(area) <= 1e-9 * std::pow(circumscribed_radius(corners), 2))
    given.refuse("its corners enclose no area");
  if (area < 0) std::ranges::reverse(corners);
  return corners;
}

/// Nav2 moves each corner away from both axes. That may leave a slanted side or a notch with little
/// or no margin, and the sides are then moved instead.
std::vector<Point> padded(std::vector<Point> corners, Value padding) {
  const auto away = [](Point at) {
    return Point{at.x == 0 ? 0 : std::copysign(1, at.x), at.y == 0 ? 0 : std::copysign(1, at.y)};
  };
  bool has_margins = true;
  for_each_side(corners, [&](Point from, Point to) {
    const Point along = 1 / norm(to - from) * (to - from);
    has_margins = has_margins && std::min(cross(away(from), along), cross(away(to), along)) > 0.5;
  });
  if (!has_margins) {
    if (const auto outline = grown(corners, padding.real())) return *outline;
    padding.refuse("it would close a gap in the footprint; leave that gap out of the footprint");
  }
  for (Point& corner : corners) corner = corner + padding.real() * away(corner);
  return corners;
}

Chassis read_chassis(const Setup& setup) {
  Chassis chassis{read_footprint(setup["footprint"]), setup["turning_radius"].real(),
                  setup["reverse"].boolean(), setup["holonomic"].boolean()};
  if (setup["footprint_padding"].real() > 0)
    chassis.body =
        std::exchange(chassis.footprint, padded(chassis.footprint, setup["footprint_padding"]));
  return chassis;
}

class PolygonVehicle final : public Robot, public Vehicle, public steering::VehicleSteering {
 public:
  static void describe(Description& about) {
    about.name = "vehicle";
    about.summary =
        "A robot in the plane with a polygon for a footprint. Its states are [x, y, yaw]";
    about.needs_grid = true;
    about
        .points("footprint",
                "Its corners in order, about the point that it turns on. x "
                "is forwards, and y to the left")
        .required();
    about.real("footprint_padding", 0, "A margin round the footprint, as in Nav2")
        .between(0, 1e6)
        .unit("length");
    about
        .real("turning_radius", 0,
              "The least radius that this point can follow; 0 turns on the spot")
        .between(0, 1e6)
        .unit("length");
    about.boolean("reverse", false, "Whether it may drive backwards");
    about.boolean("holonomic", false, "Whether it moves in any direction, whatever its heading");
  }

  explicit PolygonVehicle(const Setup& setup) : PolygonVehicle(setup, read_chassis(setup)) {}

  PolygonVehicle(const Setup& setup, const Chassis& chassis)
      : VehicleSteering(chassis), chassis_(chassis) {
    if (chassis_.holonomic && chassis_.turning_radius > 0)
      setup["turning_radius"].refuse("a holonomic robot has none");
    const auto map = setup.map().find<Grid>();
    if (map->frame().unit_x != 1 || map->frame().unit_y != 1) {
      setup["footprint"].refuse(
          "a robot with a heading needs a map in lengths, not degrees; reproject the raster");
    }
    space_.radius = circumscribed_radius(chassis_.footprint);
    space_.joints = kinematics::position_joints(map.get());
    // A turn counts as far as a typical point of the body moves.
    space_.joints.push_back(
        {"yaw", -std::numbers::pi, std::numbers::pi, space_.radius / 2, true, true});
  }

  const Space& space() const override { return space_; }
  const Chassis& chassis() const override { return chassis_; }

 private:
  Chassis chassis_;
  Space space_;
};

}  // namespace
}  // namespace vernier::plane

VERNIER_PLUGIN(vernier::plane::PolygonVehicle)
