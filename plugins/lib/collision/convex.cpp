#include "lib/collision/convex.hpp"

namespace vernier::collision {
namespace {

/// The corners of the face of a simplex that is nearest to the origin, and its nearest point.
struct Face {
  Triangle corners;
  std::size_t count;
  Vector3 nearest;
};

Face nearer(const Face& a, const Face& b) {
  return dot(a.nearest, a.nearest) <= dot(b.nearest, b.nearest) ? a : b;
}

Face nearest_face(const Vector3& a, const Vector3& b) {
  const Vector3 edge = b - a;
  const double along = -dot(a, edge);
  if (along <= 0) return {{a}, 1, a};
  if (along >= dot(edge, edge)) return {{b}, 1, b};
  return {{a, b}, 2, a + along / dot(edge, edge) * edge};
}

Face nearest_face(const Vector3& a, const Vector3& b, const Vector3& c) {
  const Vector3 normal = cross(b - a, c - a);
  // A triangle with no area has the origin beyond every edge.
  const bool beyond_ab = dot(cross(a, b - a), normal) <= 0;
  const bool beyond_bc = dot(cross(b, c - b), normal) <= 0;
  const bool beyond_ca = dot(cross(c, a - c), normal) <= 0;
  if (!beyond_ab && !beyond_bc && !beyond_ca) {
    return {{a, b, c}, 3, dot(a, normal) / dot(normal, normal) * normal};
  }
  Face best = beyond_ab ? nearest_face(a, b) : beyond_bc ? nearest_face(b, c) : nearest_face(c, a);
  if (beyond_ab && beyond_bc) best = nearer(best, nearest_face(b, c));
  if ((beyond_ab || beyond_bc) && beyond_ca) best = nearer(best, nearest_face(c, a));
  return best;
}

/// For a tetrahedron. The base is not tested: the origin is on the apex's side of it, or GJK would
/// have ended.
Face nearest_face(const Triangle& base, const Vector3& apex) {
  Face best{{}, 0, {}};
  for (std::size_t i = 0; i < 3; ++i) {
    const Vector3& a = base[i];
    const Vector3& b = base[(i + 1) % 3];
    const Vector3 normal = cross(a - apex, b - apex);
    if (dot(normal, apex) * dot(normal, base[(i + 2) % 3] - apex) < 0) continue;
    const Face side = nearest_face(a, b, apex);
    best = best.count == 0 ? side : nearer(best, side);
  }
  return best;
}

Face extended(const Face& face, const Vector3& point) {
  switch (face.count) {
    case 0:
      return {{point}, 1, point};
    case 1:
      return nearest_face(face.corners[0], point);
    case 2:
      return nearest_face(face.corners[0], face.corners[1], point);
    default:
      return nearest_face(face.corners, point);
  }
}

/// Returns the weights with which a face's corners add up to its nearest point.
std::array<double, 3> weights_of(const Face& face) {
  const auto& [a, b, c] = face.corners;
  const Vector3& point = face.nearest;
  if (face.count == 1) return {1, 0, 0};
  if (face.count == 2) {
    const double share = dot(point - a, b - a) / dot(b - a, b - a);
    return {1 - share, share, 0};
  }
  const Vector3 normal = cross(b - a, c - a);
  const double second = dot(cross(point - a, c - a), normal) / dot(normal, normal);
  const double third = dot(cross(b - a, point - a), normal) / dot(normal, normal);
  return {1 - second - third, second, third};
}

}  // namespace

Vector3 Convex::support(const Vector3& direction) const {
  if (core == Core::hull) return support_point(hull, direction);
  if (core == Core::triangle) {
    return *std::ranges::max_element(triangle, {}, [&](auto& p) { return dot(p, direction); });
  }
  const auto [x, y, z] = direction;
  Vector3 point = box.corner((x > 0 ? 1 : 0) | (y > 0 ? 2 : 0) | (z > 0 ? 4 : 0));
  if (core == Core::cylinder) {
    const double across = std::sqrt(x * x + y * y);
    const double scale = across > 0 ? box.high[0] / across : 0;
    point = {scale * x, scale * y, point[2]};
  }
  return point;
}

Separation separation(const Convex& a, const Convex& b, const Transform& a_in_b, double padding,
                      double enough) {
  constexpr int most_steps = 48;
  constexpr double tiny = 1e-12;
  const double inflation = a.inflation + b.inflation + padding;

  const Vector3 centre = a_in_b * a.box.centre();
  Vector3 direction = centre - b.box.nearest(centre);
  if (dot(direction, direction) < tiny * tiny) direction = centre - b.box.centre();
  if (dot(direction, direction) < tiny * tiny) direction = {1, 0, 0};
  double length = norm(direction);
  direction = 1 / length * direction;

  // The bounding boxes alone often give enough separation.
  const Vector3 in_a = a_in_b.rotate_back(direction);
  Separation best{dot(direction, centre - b.box.centre()) - dot(absolute(in_a), a.box.half()) -
                      dot(absolute(direction), b.box.half()) - inflation,
                  direction};

  Face face{{}, 0, {}};
  for (int step = 0; step < most_steps && best.width < enough; ++step) {
    const Vector3 point =
        a_in_b * a.support(a_in_b.rotate_back(-1 * direction)) - b.support(direction);
    const double width = dot(direction, point) - inflation;
    if (width > best.width) best = {width, direction};
    if (width >= enough) break;
    face = extended(face, point);
    const double before = step == 0 ? infinity : length;
    length = norm(face.nearest);
    if (length <= inflation + tiny || length >= before) break;
    if (best.width >= 0.97 * (length - inflation)) break;
    direction = 1 / length * face.nearest;
  }
  return best;
}

std::optional<NearestPoints> nearest_points(const Convex& a, const Convex& b,
                                            const Transform& a_in_b, double range,
                                            const Vector3& guess) {
  // Only a cylinder needs more than a few steps.
  constexpr std::size_t most_steps = 96;
  constexpr double precision = 1e-10;
  const double inflation = a.inflation + b.inflation;
  const Vector3 centre = a_in_b * a.box.centre();
  Vector3 direction = guess != Vector3{} ? guess : centre - b.box.nearest(centre);
  direction = norm(direction) > precision ? 1 / norm(direction) * direction : Vector3{1, 0, 0};

  // These are the points of the Minkowski difference so far, each with its point of `a`.
  std::array<Vector3, most_steps> points;
  std::array<Vector3, most_steps> sources;
  Face face{{}, 0, {}};
  double length = infinity;
  for (std::size_t step = 0; step < most_steps && length > precision; ++step) {
    sources[step] = a_in_b * a.support(a_in_b.rotate_back(-1 * direction));
    points[step] = sources[step] - b.support(direction);
    const double width = dot(direction, points[step]);
    if (width - inflation >= range) return std::nullopt;
    if (width >= length - precision) break;
    const Face next = extended(face, points[step]);
    if (norm(next.nearest) >= length) break;
    length = norm(next.nearest);
    // A tetrahedron that holds the origin has no nearest face.
    if (next.count > 0) face = next;
    if (length > precision) direction = 1 / length * next.nearest;
  }
  if (length - inflation >= range) return std::nullopt;

  Vector3 on_a{};
  const std::array<double, 3> weights = weights_of(face);
  for (std::size_t i = 0; i < face.count; ++i)
    on_a = on_a + weights[i] * sources[std::ranges::find(points, face.corners[i]) - points.begin()];
  const double distance = length - inflation > precision ? length - inflation : 0;
  on_a = on_a - std::min(a.inflation, length) * direction;
  return NearestPoints{distance, on_a, on_a - distance * direction};
}

double distance(const Triangle& triangle, const Vector3& point) {
  return norm(nearest_face(triangle[0] - point, triangle[1] - point, triangle[2] - point).nearest);
}

}  // namespace vernier::collision
