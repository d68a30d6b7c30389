#include "lib/formats/meshes/polygon.hpp"

#include <functional>

#include "lib/geometry/affine.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::meshes {
namespace {

/// A vertex, projected onto the coordinate plane that the polygon faces most.
struct Corner {
  double x = 0;
  double y = 0;
  std::uint32_t vertex = 0;

  bool is_at(const Corner& other) const { return x == other.x && y == other.y; }
};

/// Twice the triangle's area: positive when a, b, c turn left.
double turn(const Corner& a, const Corner& b, const Corner& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Twice the area: positive when the corners run anticlockwise.
double area_of(const std::vector<Corner>& ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) area += turn(ring[0], ring[i - 1], ring[i]);
  return area;
}

/// Whether a point is strictly within the angle on the left of the path a, b, c.
bool is_within_angle(const Corner& a, const Corner& b, const Corner& c, const Corner& point) {
  const bool left_of_first = turn(a, b, point) > 0;
  const bool left_of_second = turn(b, c, point) > 0;
  return turn(a, b, c) > 0 ? left_of_first && left_of_second : left_of_first || left_of_second;
}

class EarClipper {
 public:
  /// The outline runs anticlockwise.
  EarClipper(std::vector<Corner> outline, std::vector<std::uint32_t>& triangles)
      : ring_(std::move(outline)), triangles_(triangles) {}

  /// Joins each hole to the outline by a bridge, which the outline then follows there and back.
  void add_holes(std::vector<std::vector<Corner>> holes) {
    for (std::vector<Corner>& hole : holes) {
      if (area_of(hole) > 0) std::ranges::reverse(hole);
      std::ranges::rotate(hole, std::ranges::max_element(hole, {}, &Corner::x));
    }
    // Bridges lead rightwards, so in this order none can cross a hole that is still to be joined.
    std::ranges::sort(holes, std::greater(), [](const auto& hole) { return hole[0].x; });
    for (std::vector<Corner>& hole : holes) {
      if (is_exhausted()) return;
      const std::size_t end = bridge_end(hole[0]);
      hole.push_back(hole[0]);
      hole.push_back(ring_[end]);
      ring_.insert(ring_.begin() + static_cast<std::ptrdiff_t>(end) + 1, hole.begin(), hole.end());
    }
  }

  /// Returns twice the area of the triangles that face backwards.
  double clip_all() {
    std::size_t at = 0;
    std::size_t misses = 0;
    while (ring_.size() > 2 && !is_exhausted()) {
      at %= ring_.size();
      // A whole lap without an ear: what is left is flat, or crosses itself.
      const bool stuck = misses == ring_.size();
      if (stuck) at = smallest_corner();
      if (stuck || is_ear(at)) {
        clip(at);
        misses = 0;
      } else {
        ++misses;
      }
      ++at;
    }
    return backward_area_;
  }

  /// The work grows with the square of the corners or faster, so it is held to a few seconds.
  bool is_exhausted() const { return steps_ > 1'000'000'000; }

 private:
  const Corner& before(std::size_t i) const { return ring_[(i == 0 ? ring_.size() : i) - 1]; }
  const Corner& after(std::size_t i) const { return ring_[i + 1 == ring_.size() ? 0 : i + 1]; }

  /// The nearest corner on the right of a point that is in plain view of it.
  std::size_t bridge_end(const Corner& from) {
    std::vector<std::pair<double, std::size_t>> candidates;
    for (std::size_t i = 0; i < ring_.size(); ++i) {
      const Corner& to = ring_[i];
      if (to.x >= from.x && (to.is_at(from) || is_within_angle(before(i), to, after(i), from))) {
        candidates.emplace_back(std::hypot(to.x - from.x, to.y - from.y), i);
      }
    }
    steps_ += 10 * ring_.size();
    std::ranges::sort(candidates);
    for (const auto& [length, index] : candidates) {
      if (is_exhausted() || !crosses_ring(from, ring_[index])) return index;
    }
    return 0;
  }

  bool crosses_ring(const Corner& from, const Corner& to) {
    steps_ += ring_.size();
    for (std::size_t i = 0; i < ring_.size(); ++i) {
      const Corner& a = ring_[i];
      const Corner& b = after(i);
      if (turn(from, to, a) * turn(from, to, b) <= 0 && turn(a, b, from) * turn(a, b, to) < 0) {
        return true;
      }
    }
    return false;
  }

  /// An ear is a corner whose triangle no other part of the outline enters.
  bool is_ear(std::size_t at) {
    const Corner& a = before(at);
    const Corner& b = ring_[at];
    const Corner& c = after(at);
    const double area = turn(a, b, c);
    // With no area, it may go if the outline doubles back here, but not if it runs straight on.
    if (area == 0) return (a.x - b.x) * (c.x - b.x) + (a.y - b.y) * (c.y - b.y) >= 0;
    if (area < 0) return false;
    steps_ += ring_.size();
    for (std::size_t i = 0; i < ring_.size(); ++i) {
      const Corner& p = ring_[i];
      if (turn(c, a, p) < 0 || turn(a, b, p) < 0 || turn(b, c, p) < 0) continue;
      if (i == at || p.is_at(a) || p.is_at(c)) continue;
      if (!p.is_at(b)) return false;
      if (is_within_angle(a, b, c, before(i)) || is_within_angle(a, b, c, after(i))) return false;
    }
    return true;
  }

  std::size_t smallest_corner() {
    steps_ += 2 * ring_.size();
    const auto size = [&](std::size_t i) { return std::abs(turn(before(i), ring_[i], after(i))); };
    std::size_t smallest = 0;
    for (std::size_t i = 1; i < ring_.size(); ++i) {
      if (size(i) < size(smallest)) smallest = i;
    }
    return smallest;
  }

  void clip(std::size_t at) {
    const Corner& a = before(at);
    const Corner& b = ring_[at];
    const Corner& c = after(at);
    backward_area_ -= std::min(turn(a, b, c), 0.0);
    // A bridge that is left over is a line, and no part of the surface.
    if (a.vertex != b.vertex && b.vertex != c.vertex && c.vertex != a.vertex) {
      triangles_.insert(triangles_.end(), {a.vertex, b.vertex, c.vertex});
    }
    steps_ += ring_.size() - at;
    ring_.erase(ring_.begin() + static_cast<std::ptrdiff_t>(at));
  }

  std::vector<Corner> ring_;
  std::vector<std::uint32_t>& triangles_;
  double backward_area_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

PolygonFaults triangulate(std::span<const double> vertices, std::span<const std::uint32_t> outline,
                          std::span<const Ring> holes, std::vector<std::uint32_t>& triangles) {
  const Vector3 origin = geometry::vertex_at(vertices, outline[0]);
  const auto offset = [&](std::uint32_t v) { return geometry::vertex_at(vertices, v) - origin; };
  const auto fan_normal = [&](std::size_t i) {
    return cross(offset(outline[i - 1]), offset(outline[i]));
  };
  Vector3 normal{};
  Vector3 largest{};
  for (std::size_t i = 2; i < outline.size(); ++i) {
    const Vector3 part = fan_normal(i);
    normal = normal + part;
    if (dot(part, part) > dot(largest, largest)) largest = part;
  }
  // The halves of a figure of eight cancel.
  if (norm(normal) < 1e-9 * norm(largest)) normal = largest;

  double reach = 0;
  double height = 0;
  bool is_fan = holes.empty();
  for (std::size_t i = 1; i < outline.size(); ++i) {
    reach = std::max(reach, norm(offset(outline[i])));
    height = std::max(height, std::abs(dot(offset(outline[i]), normal)));
    is_fan = is_fan && (i == 1 || dot(fan_normal(i), normal) > 0);
  }
  // An area below this is rounding.
  const double negligible = 1e-6 * reach * reach;
  PolygonFaults faults;
  faults.warped = norm(normal) > negligible && height > 0.05 * reach * norm(normal);
  if (is_fan) {
    for (std::size_t i = 2; i < outline.size(); ++i) {
      triangles.insert(triangles.end(), {outline[0], outline[i - 1], outline[i]});
    }
    return faults;
  }

  const std::size_t up = geometry::Box{{}, geometry::absolute(normal)}.longest_axis();
  const std::size_t x = (up + (normal[up] < 0 ? 2 : 1)) % 3;
  const std::size_t y = 3 - up - x;
  const auto project = [&](std::span<const std::uint32_t> ring) {
    std::vector<Corner> corners;
    for (const std::uint32_t v : ring) corners.push_back({offset(v)[x], offset(v)[y], v});
    return corners;
  };
  std::vector<std::vector<Corner>> flat_holes;
  for (const Ring& hole : holes) {
    if (hole.size() > 2) flat_holes.push_back(project(hole));
  }
  EarClipper clipper(project(outline), triangles);
  clipper.add_holes(std::move(flat_holes));
  faults.crosses_itself = clipper.clip_all() > negligible;
  faults.too_intricate = clipper.is_exhausted();
  return faults;
}

}  // namespace vernier::meshes
