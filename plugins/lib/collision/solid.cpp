#include "lib/collision/solid.hpp"

#include "lib/collision/tree_builder.hpp"

namespace vernier::collision {
namespace {

Vector3 half_size(const Shape& primitive) {
  const auto [first, second, third] = primitive.dimensions;
  if (primitive.type == ShapeType::box) return {first / 2, second / 2, third / 2};
  return {first, first, primitive.type == ShapeType::cylinder ? second / 2 : first};
}

/// On which side of the x axis an edge passes, as +1 or -1. Ties are broken as if the axis were
/// moved a little, and alike for both triangles at the edge, so no ray slips between them. An edge
/// along x has no side, and gives 0.
int side_of_axis(const Vector3& a, const Vector3& b) {
  const double left = a[1] * b[2];
  const double right = a[2] * b[1];
  if (left != right) return left > right ? 1 : -1;
  if (a[2] != b[2]) return a[2] > b[2] ? 1 : -1;
  if (a[1] != b[1]) return b[1] > a[1] ? 1 : -1;
  return 0;
}

/// +1 or -1, by the triangle's facing, if the ray from a point along x passes through it; else 0.
int crossing(const Triangle& triangle, const Vector3& point) {
  const Vector3 a = triangle[0] - point;
  const Vector3 b = triangle[1] - point;
  const Vector3 c = triangle[2] - point;
  const int side = side_of_axis(a, b);
  if (side != side_of_axis(b, c) || side != side_of_axis(c, a)) return 0;
  // For a sliver, the signed volume below is mostly rounding error. Use it only when the corners
  // lie on both sides of the point along x.
  if (std::min({a[0], b[0], c[0]}) > 0) return side;
  if (std::max({a[0], b[0], c[0]}) < 0) return 0;
  return side * dot(a, cross(b, c)) > 0 ? side : 0;
}

}  // namespace

Solid::Solid(const Shape& shape, base::CancelCheck cancel) : type_(shape.type) {
  if (shape.is_point_set()) {
    make_point_set(shape, cancel);
    return;
  }
  if (type_ != ShapeType::mesh) {
    nodes_.push_back({{-1 * half_size(shape), half_size(shape)}});
    return;
  }
  TreeBuilder(*this, shape, cancel).build();
  block_error_ = 1e-6 * (norm(box().centre()) + norm(box().half()));
  // A finer hull has more vertices to scan, and a coarser one leaves more to the narrow phase.
  coarse_hull_.emplace(vertices_, 0.022 * norm(box().half()));
}

void Solid::make_point_set(const Shape& shape, base::CancelCheck cancel) {
  // In metres: about as wide as a finger.
  constexpr double small_cell = 0.025;
  const Box centres = points_.emplace(shape.vertices, small_cell, cancel).nodes[0].box();
  const double extent = norm(centres.centre()) + norm(centres.half());
  block_error_ = 1e-6 * extent;
  if (type_ == ShapeType::sphere) {
    member_radius_ = shape.dimensions[0] + 1e-7 * extent;
  } else {
    // An octomap's unknown space reaches for kilometres, where that bound would be millimetres.
    member_half_ = half_size(shape);
    for (const double x : shape.vertices)
      member_radius_ = std::max(member_radius_, 2 * std::abs(x - static_cast<float>(x)));
  }
  nodes_.push_back({members_in(centres).box.grown(member_radius_)});
}

Vector3 Solid::any_point() const {
  if (points_) return points_->point(points_->nodes[0], 0);
  return type_ == ShapeType::mesh ? triangle(0)[0] : Vector3{};
}

Convex Solid::hull(const Node& node) const {
  // For a larger node, testing its box and then its children is faster than scanning its hull.
  constexpr std::uint32_t most_blocks = 256;
  if (type_ == ShapeType::sphere) return {Convex::Core::box, {{}, {}}, node.box.high[0]};
  if (type_ == ShapeType::cylinder) return {Convex::Core::cylinder, node.box};
  const std::uint32_t count = node.last_block - node.first_block;
  if (coarse_hull_ && &node == nodes_.data() && count > 2 * coarse_hull_->blocks.size() + 16)
    return {Convex::Core::hull, node.box, coarse_hull_->inflation, {}, coarse_hull_->blocks};
  if (type_ == ShapeType::box || count > most_blocks) return {Convex::Core::box, node.box};
  return {Convex::Core::hull, node.box, block_error_, {}, {&blocks_[node.first_block], count}};
}

Convex Solid::hull(const PointTree::Node& node) const {
  // The hull fits a slanted surface far better than the box does. Cubes fill their box well.
  constexpr std::uint32_t most_blocks = 32;
  const std::uint32_t count = node.last_block - node.first_block;
  if (type_ == ShapeType::box || count > most_blocks) return members_in(node.box());
  return {Convex::Core::hull,
          node.box(),
          member_radius_ + block_error_,
          {},
          {&points_->blocks[node.first_block], count}};
}

bool Solid::contains(const Vector3& point) const {
  if (!has_inside_ || !box().contains(point)) return false;
  if (type_ != ShapeType::mesh) return signed_distance(point) <= 0;
  // A ray along x. See shells.hpp for the two ways in which its crossings are counted.
  int winding = 0;
  std::uint64_t labels = 0;
  search(
      [&](const Node& node) {
        return node.box.contains({std::max(point[0], node.box.low[0]), point[1], point[2]});
      },
      [&](std::uint32_t index) {
        const Facet& facet = facets_[index];
        if (!facet.oriented && facet.label == 0) return;
        const int sign = crossing(triangle(index), point);
        if (facet.oriented) winding += sign;
        if (sign != 0) labels ^= facet.label;
      });
  return winding != 0 || labels != 0;
}

double Solid::signed_distance(const Vector3& point) const {
  const auto [x, y, z] = point;
  const Vector3& half = box().high;
  if (type_ == ShapeType::sphere) return norm(point) - half[0];
  if (type_ == ShapeType::mesh) {
    double nearest = infinity;
    find_nearest(0, point, nearest);
    return contains(point) ? -nearest : nearest;
  }
  const Vector3 beyond = type_ == ShapeType::box ? absolute(point) - half
                                                 : Vector3{std::hypot(x, y) - half[0], -infinity,
                                                           std::abs(z) - half[2]};
  return norm(greatest(beyond, {})) + std::min(std::ranges::max(beyond), 0.0);
}

bool Solid::is_within(const Vector3& point, double distance) const {
  if (box().distance(point) > distance) return false;
  if (type_ != ShapeType::mesh) return signed_distance(point) <= distance;
  double nearest = std::nextafter(distance, infinity);
  find_nearest(0, point, nearest);
  return nearest <= distance || contains(point);
}

void Solid::find_nearest(std::uint32_t index, const Vector3& point, double& nearest) const {
  const Node& node = nodes_[index];
  if (node.second_child == 0) {
    for (std::uint32_t i = node.first; i < node.last; ++i) {
      const Triangle corners = triangle(i);
      Box box;
      for (const Vector3& corner : corners) box.add(corner);
      if (box.distance(point) < nearest) nearest = std::min(nearest, distance(corners, point));
    }
    return;
  }
  std::pair near{nodes_[index + 1].box.distance(point), index + 1};
  std::pair far{nodes_[node.second_child].box.distance(point), node.second_child};
  if (far < near) std::swap(near, far);
  if (near.first < nearest) find_nearest(near.second, point, nearest);
  if (far.first < nearest) find_nearest(far.second, point, nearest);
}

}  // namespace vernier::collision
