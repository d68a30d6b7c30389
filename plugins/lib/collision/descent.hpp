// Traverses the bounding volume hierarchies of two solids together.
#pragma once

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// A node of a solid's bounding volume hierarchy, one triangle, or one member of a point set.
struct Element {
  Convex convex;
  /// Whether `convex` is the geometry itself, and not a bounding volume.
  bool is_exact = true;
  std::uint32_t index = 0;

  static Element of_node(const Solid& solid, std::uint32_t index) {
    if (const PointTree* tree = solid.points())
      return {solid.hull(tree->nodes[index]), false, index};
    return {solid.hull(solid.node(index)), solid.is_primitive(), index};
  }
  static Element of_triangle(const Solid& solid, std::uint32_t index) {
    Element element{{Convex::Core::triangle, {}, 0, solid.triangle(index)}};
    for (const Vector3& corner : element.convex.triangle) element.convex.box.add(corner);
    return element;
  }

  double radius() const { return norm(convex.box.half()); }
  double size() const { return is_exact ? -1 : radius(); }

  /// Visits its children, triangles or members until `visit` returns true. The child nearer to
  /// `toward` comes first.
  template <class Visit>
  bool any_child(const Solid& solid, const Vector3& toward, const Visit& visit) const {
    const PointTree* const tree = solid.points();
    std::uint32_t near = index + 1;
    std::uint32_t far =
        tree != nullptr ? tree->nodes[index].second_child : solid.node(index).second_child;
    if (far == 0) return any_in_leaf(solid, visit);
    const auto away = [&](std::uint32_t i) {
      return norm((tree != nullptr ? tree->nodes[i].box() : solid.node(i).box).centre() - toward);
    };
    if (away(far) < away(near)) std::swap(near, far);
    return visit(of_node(solid, near)) || visit(of_node(solid, far));
  }

  template <class Visit>
  bool any_in_leaf(const Solid& solid, const Visit& visit) const {
    if (const PointTree* tree = solid.points()) {
      for (std::uint32_t slot = 0; slot < tree->nodes[index].count; ++slot) {
        const Vector3 centre = tree->point(tree->nodes[index], slot);
        if (visit(Element{solid.members_in({centre, centre})})) return true;
      }
      return false;
    }
    for (std::uint32_t i = solid.node(index).first; i < solid.node(index).last; ++i) {
      if (visit(of_triangle(solid, i))) return true;
    }
    return false;
  }
};

/// What `decide(a, b)` tells descend() to do with two elements, as it traverses both hierarchies.
enum class Step { skip, split, stop };

template <class Decide>
bool descend(const Placement& solids, const Element& a, const Element& b, const Decide& decide) {
  if (const Step step = decide(a, b); step != Step::split) return step == Step::stop;
  const Transform& pose = solids.a_in_b;
  if (a.size() > b.size()) {
    const Vector3 nearest = b.convex.box.nearest(pose * a.convex.box.centre());
    return a.any_child(solids.a, pose.rotate_back(nearest - pose.translation),
                       [&](const Element& child) { return descend(solids, child, b, decide); });
  }
  return b.any_child(solids.b, pose * a.convex.box.centre(),
                     [&](const Element& child) { return descend(solids, a, child, decide); });
}

template <class Decide>
bool descend(const Placement& solids, const Decide& decide) {
  return descend(solids, Element::of_node(solids.a, 0), Element::of_node(solids.b, 0), decide);
}

}  // namespace vernier::collision
