// A shape, prepared for queries in its own frame.
//
// A mesh is its triangles and whatever its closed shells enclose. It is stored as a binary bounding
// volume hierarchy, in which the bounding volume of a node is the convex hull of its triangles.
// A point set is a ball or a cube at each of its points, and has a hierarchy of its own kind.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>
#include <vernier/geometry.hpp>

#include "lib/collision/coarse_hull.hpp"
#include "lib/collision/geometry.hpp"
#include "lib/collision/point_tree.hpp"

namespace vernier::collision {

class Solid {
 public:
  /// A node of a mesh holds the triangles from `first` up to `last`. Any other shape is one node
  /// with none.
  struct Node {
    Box box;
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::uint32_t first_block = 0;
    std::uint32_t last_block = 0;
    std::uint32_t first_representative = 0;
    std::uint32_t last_representative = 0;
    /// The first child is the next node. This index is zero for a leaf.
    std::uint32_t second_child = 0;
    /// This is true if each child holds whole connected components.
    bool by_component = false;
  };

  /// The shape's own pose is left out. A mesh needs a triangle, and indices within its vertices.
  /// Throws Error if it is cancelled.
  explicit Solid(const Shape& shape, base::CancelCheck cancel = {});

  /// For a point set, this returns the type of its members.
  ShapeType type() const { return type_; }
  bool is_primitive() const { return type_ != ShapeType::mesh && !points_; }
  /// Returns null unless the solid is a point set.
  const PointTree* points() const { return points_ ? &*points_ : nullptr; }
  /// Returns null unless the solid is a mesh.
  const CoarseHull* coarse_hull() const { return coarse_hull_ ? &*coarse_hull_ : nullptr; }
  /// Returns some point of the solid.
  Vector3 any_point() const;
  const Box& box() const { return nodes_[0].box; }
  const Node& node(std::uint32_t index) const { return nodes_[index]; }
  Triangle triangle(std::uint32_t index) const {
    const auto [a, b, c] = facets_[index].corners;
    return {vertex_at(vertices_, a), vertex_at(vertices_, b), vertex_at(vertices_, c)};
  }
  /// Returns the x y z of each of a mesh's vertices.
  std::span<const double> vertices() const { return vertices_; }
  bool has_inside() const { return has_inside_; }
  /// Returns the representatives under a node. Each connected component of the mesh has one of its
  /// vertices as its representative, for containment tests.
  std::span<const Vector3> representatives(const Node& node) const {
    return std::span(representatives_)
        .subspan(node.first_representative, node.last_representative - node.first_representative);
  }

  /// Returns a node's convex bounding volume. For a primitive it is the primitive itself.
  Convex hull(const Node& node) const;
  Convex hull(const PointTree::Node& node) const;
  /// For a point set, this returns the volume that a member sweeps as its centre ranges over a box.
  Convex members_in(const Box& centres) const {
    return {Convex::Core::box,
            {centres.low - member_half_, centres.high + member_half_},
            member_radius_};
  }

  /// These three are not for point sets.
  bool contains(const Vector3& point) const;
  /// Returns the distance to the surface, negative inside.
  double signed_distance(const Vector3& point) const;
  /// Returns whether the signed distance is at most `distance`. It is faster for a mesh.
  bool is_within(const Vector3& point, double distance) const;

  /// Calls `visit(index)` for each triangle, skipping the subtrees for which `enter(node)` is
  /// false.
  template <class Enter, class Visit>
  void search(const Enter& enter, const Visit& visit, std::uint32_t from = 0) const {
    const Node& node = nodes_[from];
    if (!enter(node)) return;
    if (node.second_child == 0) {
      for (std::uint32_t index = node.first; index < node.last; ++index) visit(index);
    } else {
      search(enter, visit, from + 1);
      search(enter, visit, node.second_child);
    }
  }

 private:
  struct Facet {
    std::array<std::uint32_t, 3> corners;
    /// This has the same meaning as in a ShellRole.
    bool oriented = false;
    std::uint64_t label = 0;
  };
  class TreeBuilder;

  void make_point_set(const Shape& shape, base::CancelCheck cancel);
  void find_nearest(std::uint32_t node, const Vector3& point, double& nearest) const;

  ShapeType type_;
  bool has_inside_ = true;
  std::vector<double> vertices_;
  std::vector<Facet> facets_;
  std::vector<Node> nodes_;
  std::vector<Vector3> representatives_;
  /// These blocks hold the vertices of each leaf, in the order of the tree.
  std::vector<PointBlock> blocks_;
  /// This bounds the error of a hull's single-precision support function, in metres.
  double block_error_ = 0;
  std::optional<CoarseHull> coarse_hull_;
  std::optional<PointTree> points_;
  /// Each member of a point set is a box with these half extents, inflated by this radius. That
  /// includes the rounding of its centre to single precision.
  Vector3 member_half_{};
  double member_radius_ = 0;
};

}  // namespace vernier::collision
