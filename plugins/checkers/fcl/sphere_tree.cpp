#include "checkers/fcl/sphere_tree.hpp"

#include <queue>

namespace vernier::collision {
namespace {

/// Calls `visit` with each corner of the part of a triangle that is in a cell.
template <class Visit>
void clip(const Triangle& triangle, const Box& cell, const Visit& visit) {
  Box box;
  for (const Vector3& corner : triangle) box.add(corner);
  if (box.overlap(cell).empty()) return;

  // Each of six planes adds one corner, or a few more when rounding bends the polygon.
  std::array<Vector3, 40> first;
  std::array<Vector3, 40> second;
  std::span<Vector3> polygon(first.begin(), std::ranges::copy(triangle, first.begin()).out);
  const auto cut = [&](std::size_t axis, double plane, double outward) {
    Vector3* const kept = polygon.data() == first.data() ? second.data() : first.data();
    std::size_t count = 0;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Vector3& from = polygon[i];
      const Vector3& to = polygon[i + 1 == polygon.size() ? 0 : i + 1];
      const double here = outward * (from[axis] - plane);
      const double there = outward * (to[axis] - plane);
      if (here <= 0) kept[count++] = from;
      if (here * there < 0) kept[count++] = from + here / (here - there) * (to - from);
    }
    polygon = {kept, count};
  };
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (box.low[axis] < cell.low[axis]) cut(axis, cell.low[axis], -1);
    if (box.high[axis] > cell.high[axis]) cut(axis, cell.high[axis], 1);
  }
  for (const Vector3& corner : polygon) visit(corner);
}

/// The bounding box of the part of a primitive that is in a cell.
Box shrink_to_primitive(const Solid& solid, Box cell) {
  if (solid.type() == ShapeType::box) return cell;
  const double radius = solid.box().high[0];
  Vector3 nearest = cell.nearest({});
  const std::size_t round_axes = solid.type() == ShapeType::sphere ? 3 : 2;
  if (round_axes == 2) nearest[2] = 0;
  const double spare = radius * radius - dot(nearest, nearest);
  if (spare < 0) return {};
  for (std::size_t axis = 0; axis < round_axes; ++axis) {
    const double extent = std::sqrt(spare + nearest[axis] * nearest[axis]);
    cell.low[axis] = std::max(cell.low[axis], -extent);
    cell.high[axis] = std::min(cell.high[axis], extent);
  }
  return cell;
}

/// The bounding box of the part of a solid that is in a cell, and the radius of its bounding sphere
/// about the centre of that box.
struct Content {
  Box box;
  double radius = 0;
};

/// The extreme points of a mesh in a cell are corners of clipped triangles, or corners of the cell.
class ExtremePoints {
 public:
  ExtremePoints(const Solid& mesh, const Box& cell) : mesh_(mesh), cell_(cell) {
    for (unsigned i = 0; i < 8; ++i) {
      if (mesh.contains(cell.corner(i))) inner_corners_.push_back(cell.corner(i));
    }
  }

  /// It may skip the triangles in a box for which `could_matter` is false.
  template <class CouldMatter, class Visit>
  void for_each(const CouldMatter& could_matter, const Visit& visit) const {
    std::ranges::for_each(inner_corners_, visit);
    mesh_.search(
        [&](const Solid::Node& node) {
          const Box shared = node.box.overlap(cell_);
          return !shared.empty() && could_matter(shared);
        },
        [&](std::uint32_t index) { clip(mesh_.triangle(index), cell_, visit); });
  }

 private:
  const Solid& mesh_;
  Box cell_;
  std::vector<Vector3> inner_corners_;
};

Content mesh_content(const Solid& solid, const Box& cell) {
  const ExtremePoints extremes(solid, cell);
  Content content;
  Box& box = content.box;
  extremes.for_each(
      [&](const Box& part) {
        return box.empty() || !box.contains(part.low) || !box.contains(part.high);
      },
      [&](const Vector3& point) { box.add(point); });
  if (box.empty()) return content;
  const Vector3 centre = box.centre();
  extremes.for_each(
      [&](const Box& part) {
        return norm(greatest(part.high - centre, centre - part.low)) > content.radius;
      },
      [&](const Vector3& point) {
        content.radius = std::max(content.radius, norm(point - centre));
      });
  return content;
}

Content content_of(const Solid& solid, const Box& cell) {
  if (solid.type() == ShapeType::mesh) return mesh_content(solid, cell);
  const Box box = shrink_to_primitive(solid, cell);
  return {box, solid.type() == ShapeType::sphere ? solid.box().high[0] : norm(box.half())};
}

SphereNode sphere_around(const Solid& solid, const Content& content) {
  SphereNode sphere{};
  std::ranges::copy(content.box.centre(), sphere.centre.begin());
  std::ranges::copy(content.box.half(), sphere.half.begin());
  sphere.radius = static_cast<float>(content.radius);
  sphere.depth = static_cast<float>(-solid.signed_distance(content.box.centre()));
  return sphere;
}

struct Cell {
  Box box;
  /// The node of the solid's own hierarchy that has this box, or null.
  const Solid::Node* components = nullptr;
};

/// Splits a cell between connected components while it holds several, and into halves after that.
std::array<Cell, 2> divide(const Solid& solid, const Cell& cell) {
  // A tight box has its corners on the mesh's flat faces, where rounding decides containment.
  // Enlarge it slightly.
  const auto loosened = [](const Box& box) { return box.grown(1e-9); };
  if (cell.components != nullptr && cell.components->by_component) {
    const Solid::Node* const first = cell.components + 1;
    const Solid::Node* const second = &solid.node(cell.components->second_child);
    return {{{loosened(first->box), first}, {loosened(second->box), second}}};
  }
  Box lower = loosened(cell.box);
  Box upper = lower;
  const std::size_t axis = lower.longest_axis();
  lower.high[axis] = upper.low[axis] = lower.centre()[axis];
  return {{{lower}, {upper}}};
}

/// What content_of() gives for the whole of a solid, without the search.
Content whole_content(const Solid& solid) {
  if (solid.type() != ShapeType::mesh) return content_of(solid, solid.box());
  double square = 0;
  for (std::size_t i = 0; i < solid.vertices().size() / 3; ++i) {
    const Vector3 offset = vertex_at(solid.vertices(), i) - solid.box().centre();
    square = std::max(square, dot(offset, offset));
  }
  return {solid.box(), std::sqrt(square)};
}

/// For a point set. No depth is known.
SphereNode root_around(const Box& box) {
  SphereNode root{{}, static_cast<float>(norm(box.half())), {}, -1e9F, 0};
  std::ranges::copy(box.centre(), root.centre.begin());
  std::ranges::copy(box.half(), root.half.begin());
  return root;
}

}  // namespace

std::vector<double> extreme_points(const Solid& mesh, const Box& cell) {
  std::vector<double> points;
  ExtremePoints(mesh, cell)
      .for_each(
          [](const Box& /*part*/) { return true; },
          [&](const Vector3& point) { points.insert(points.end(), point.begin(), point.end()); });
  return points;
}

SphereTree build_sphere_tree(const Solid& solid, double radius, std::size_t leaves) {
  if (solid.points() != nullptr) return {root_around(solid.box())};
  SphereTree tree;
  std::vector<Cell> cells;
  std::priority_queue<std::pair<double, std::size_t>> largest;
  const auto add = [&](const Content& content, const Solid::Node* components) {
    tree.push_back(sphere_around(solid, content));
    cells.push_back({content.box, components});
    // Splitting gains little once the solid nearly fills the sphere.
    if (content.radius > radius && tree.back().depth < 0.9 * content.radius) {
      largest.emplace(content.radius, tree.size() - 1);
    }
  };
  add(whole_content(solid), &solid.node(0));
  while (!largest.empty() && tree.size() + 1 < 2 * leaves) {
    const std::size_t parent = largest.top().second;
    largest.pop();
    const auto [lower, upper] = divide(solid, cells[parent]);
    const Content first = content_of(solid, lower.box);
    const Content second = content_of(solid, upper.box);
    if (first.box.empty() || second.box.empty()) continue;
    tree[parent].children = static_cast<std::uint32_t>(tree.size());
    add(first, lower.components);
    add(second, upper.components);
  }
  return tree;
}

}  // namespace vernier::collision
