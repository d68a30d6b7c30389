// Finds the members of a point set that are near a solid, with few GJK queries.
//
// Each query gives a plane that separates the solid's convex hull from one member. The same plane
// then culls every node and member that lies far enough behind it, which on a smooth surface is
// most of them. The search starts with the six faces of the solid's box.
#pragma once

#include <bit>

#include "lib/collision/proximity.hpp"

namespace vernier::collision {

/// `margin(normal)` is the separation along a direction, in the point set's frame, that makes a
/// member of no interest. It may shrink during a visit, but never grow.
template <class Margin, class Visit>
class MemberSearch {
 public:
  /// The second solid is the point set.
  MemberSearch(const Placement& solids, const Margin& margin, const Visit& visit)
      : solids_(solids),
        tree_(*solids.b.points()),
        margin_(margin),
        visit_(visit),
        hull_(solids.a.hull(solids.a.node(0))),
        centre_(solids.a_in_b * solids.a.box().centre()),
        float_error_(1e-6 * (norm(solids.b.box().centre()) + norm(solids.b.box().half()) +
                             norm(centre_) + norm(solids.a.box().half()))) {
    floats_.limit.fill(std::numeric_limits<float>::infinity());
    for (std::size_t face = 0; face < box_faces; ++face) {
      Vector3 axis{};
      axis[face / 2] = face % 2 == 0 ? 1 : -1;
      const Vector3 outward = solids.a_in_b.rotate(axis);
      const Convex member = solids.b.members_in({{}, {}});
      add_plane(outward, dot(outward, centre_) + solids.a.box().half()[face / 2] +
                             dot(absolute(outward), member.box.high) + member.inflation);
    }
  }

  /// Calls `visit(member)` for those that it cannot cull, the nearer ones mostly first, until that
  /// returns true. Returns whether it did.
  bool run(std::uint32_t index = 0) {
    const PointTree::Node& node = tree_.nodes[index];
    if (is_box_behind(floats_, node.low, node.high)) return false;
    if (node.second_child == 0) return search_leaf(node);
    std::uint32_t near = index + 1;
    std::uint32_t far = node.second_child;
    if (away(far) < away(near)) std::swap(near, far);
    return run(near) || run(far);
  }

 private:
  static constexpr std::size_t box_faces = 6;
  static constexpr std::size_t most_planes = PlaneBlock::capacity;

  /// Returns the squared distance between a node's centre and the solid's.
  float away(std::uint32_t index) const {
    const PointTree::Node& node = tree_.nodes[index];
    const auto along = [&](std::size_t axis) {
      return (node.low[axis] + node.high[axis]) / 2 - static_cast<float>(centre_[axis]);
    };
    return along(0) * along(0) + along(1) * along(1) + along(2) * along(2);
  }

  bool search_leaf(const PointTree::Node& node) {
    for (std::size_t first = 0; first < node.count; first += PointBlock::capacity) {
      if (search_block(node, first)) return true;
    }
    return false;
  }

  /// Searches the block that begins at the leaf's point `first`.
  bool search_block(const PointTree::Node& node, std::size_t first) {
    for (std::uint32_t left = (1U << std::min(node.count - first, PointBlock::capacity)) - 1;
         left != 0;) {
      left &= ~points_behind(floats_, std::min(added_, most_planes),
                             tree_.blocks[node.first_block + first / PointBlock::capacity]);
      if (left == 0) break;
      const int slot = std::countr_zero(left);
      left &= left - 1;
      const Vector3 centre = tree_.point(node, first + slot);
      const Convex member = solids_.b.members_in({centre, centre});
      // In metres. A plane that clears the margin by this much culls about as well as the best one.
      constexpr double spare = 0.002;
      const auto [width, normal] =
          separation(hull_, member, solids_.a_in_b, 0, margin_(planes_[newest_].outward) + spare);
      const Vector3 outward = -1 * normal;
      if (width > 0) add_plane(outward, dot(outward, centre) - width);
      if (width > margin_(outward)) continue;
      if (visit_(member)) return true;
      for (std::size_t i = 0; i < std::min(added_, most_planes); ++i) set_limit(i);
    }
    return false;
  }

  /// When there is no room, it replaces the oldest that is not a face of the box.
  void add_plane(const Vector3& outward, double touching) {
    const std::size_t i =
        added_ < box_faces ? added_ : box_faces + (added_ - box_faces) % (most_planes - box_faces);
    ++added_;
    newest_ = i;
    planes_[i] = {outward, touching};
    floats_.x[i] = static_cast<float>(outward[0]);
    floats_.y[i] = static_cast<float>(outward[1]);
    floats_.z[i] = static_cast<float>(outward[2]);
    set_limit(i);
  }

  void set_limit(std::size_t i) {
    floats_.limit[i] =
        static_cast<float>(planes_[i].touching + margin_(planes_[i].outward) + float_error_);
  }

  /// A member whose centre is more than `touching` along `outward` is apart from the solid by the
  /// excess.
  struct Plane {
    Vector3 outward;
    double touching;
  };

  const Placement& solids_;
  const PointTree& tree_;
  const Margin& margin_;
  const Visit& visit_;
  Convex hull_;
  Vector3 centre_;
  /// This bounds the error of a test in single precision, in metres.
  double float_error_;
  std::array<Plane, most_planes> planes_{};
  std::size_t added_ = 0;
  std::size_t newest_ = 0;
  /// These are the same planes in single precision, moved out by their margins.
  PlaneBlock floats_{};
};

}  // namespace vernier::collision
