// What COLLADA and glTF share: a tree of nodes that place instances of meshes.
#pragma once

#include <span>
#include <vector>

#include "lib/formats/meshes/builder.hpp"
#include "lib/geometry/affine.hpp"

namespace vernier::meshes {

using geometry::Affine;

/// Counts a file's instances against the limits before any of them is copied.
class Instances {
 public:
  explicit Instances(const Source& source) : source_(source) {}

  /// Call it for each node that is visited, since references can repeat without bound or loop.
  void count_node(std::size_t depth);
  /// The mesh must outlive this object.
  void add(const Mesh& mesh, const Affine& pose);
  /// Adds a skinned mesh, given where each of its joints would put it. Unless they agree, the
  /// skeleton bends the mesh, which is refused.
  void add_skinned(const Mesh& mesh, std::span<const Affine> poses);
  /// Returns all the placed meshes as one mesh.
  Mesh flatten() const;

 private:
  const Source& source_;
  std::vector<std::pair<const Mesh*, Affine>> placed_;
  std::size_t nodes_ = 0;
  std::size_t triangles_ = 0;
};

/// Moves a mesh. Its triangles keep facing outwards when the pose mirrors it.
void transform(Mesh& mesh, const Affine& pose);

}  // namespace vernier::meshes
