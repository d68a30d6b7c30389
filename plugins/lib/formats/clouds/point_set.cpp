#include "lib/formats/clouds/point_set.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vernier/rotation.hpp>

#include "lib/base/cancel_check.hpp"
#include "lib/base/huge_pages.hpp"
#include "lib/formats/meshes/mesh_file.hpp"

namespace vernier::clouds {

template <class Number>
Points measured_points(std::span<const Number> given, const Vector3& scale,
                       const std::string& where, Context context) {
  // Memory that is never used is never paid for, so the missing points are counted first.
  std::size_t count = 0;
  for (std::size_t i = 0; i + 2 < given.size(); i += 3) count += std::isnan(given[i]) ? 0 : 3;
  Points points;
  points.reserve(count);
  base::prefer_huge_pages(points.data(), count);
  points.resize(count);
  auto next = points.begin();
  base::CancelCheck cancel(context);
  for (std::size_t i = 0; i + 2 < given.size(); i += 3) {
    cancel.step();
    const Vector3 point{scale[0] * given[i], scale[1] * given[i + 1], scale[2] * given[i + 2]};
    if (std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]) < meshes::largest_length) {
      for (const double coordinate : point) *next++ = coordinate;
    } else if (std::isfinite(given[i]) && std::isfinite(given[i + 1]) &&
               std::isfinite(given[i + 2])) {
      throw InputError(
          fmt::format("{}: point {} is too far away, at ({:g}); mark a missing point with NaN",
                      where, i / 3 + 1, fmt::join(point, ", ")));
    }
  }
  points.erase(next, points.end());
  return points;
}

template Points measured_points(std::span<const float>, const Vector3&, const std::string&,
                                Context);
template Points measured_points(std::span<const double>, const Vector3&, const std::string&,
                                Context);

Shape point_set(Shape member, Points points) {
  const auto owned = std::make_shared<const Points>(std::move(points));
  member.vertices = *owned;
  member.storage = owned;
  return member;
}

std::vector<Shape> balls_at(Points points, double radius) {
  if (points.empty()) return {};
  Shape ball{ShapeType::sphere, {}, {radius}};
  // A survey's coordinates are too large for the single precision that a checker may keep them in.
  constexpr double far = 100;
  if (const Vector3 first{points[0], points[1], points[2]}; norm(first) > far) {
    for (std::size_t i = 0; i < points.size(); ++i) points[i] -= first[i % 3];
    ball.pose = Transform::shift(first);
  }
  return {point_set(ball, std::move(points))};
}

}  // namespace vernier::clouds
