// Builds a mesh's bounding volume hierarchy from the top down, by halving the space that its
// triangles take up.
#pragma once

#include "lib/collision/shells.hpp"
#include "lib/collision/solid.hpp"

namespace vernier::collision {

class Solid::TreeBuilder {
 public:
  /// Welds the mesh. Unless it is hollow, it gains the slivers that seal its cracks.
  TreeBuilder(Solid& solid, const Shape& shape, base::CancelCheck cancel);
  /// Gives the solid its vertices, triangles and nodes.
  void build();

 private:
  struct alignas(16) Item {
    /// Nodes are split by this key. It is the centre of the triangle's component while a node holds
    /// several components, and then its own centroid.
    std::array<float, 3> centre;
    std::uint32_t triangle;
  };

  std::span<const std::uint32_t, 3> corners_of(const Item& item) const {
    return std::span(mesh_.triangles).subspan(3 * std::size_t{item.triangle}).first<3>();
  }

  std::vector<Item> items_by_component();
  void use_centroids(std::span<Item> items) const;
  static std::size_t halve(std::span<Item> items);
  void add_node(std::span<Item> items, bool by_component);
  bool make_leaf(std::span<const Item> items, Node& node);

  Solid& solid_;
  base::CancelCheck cancel_;
  Mesh mesh_;
  /// The roles are indexed by triangle. A hollow mesh has none.
  std::vector<ShellRole> roles_;
  std::vector<bool> is_representative_;
  /// Each vertex records the last attempt at a leaf that has counted it.
  std::vector<std::uint32_t> counted_in_;
  std::uint32_t attempts_ = 0;
};

}  // namespace vernier::collision
