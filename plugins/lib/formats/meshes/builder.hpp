// Collects the vertices and faces that a reader finds, and checks them.
#pragma once

#include "lib/formats/meshes/polygon.hpp"
#include "lib/formats/meshes/source.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::meshes {

using geometry::Mesh;

/// How a list of corners makes triangles.
enum class Topology { triangles, strip, fan, polygon };

/// Faults are reported at the source's current line.
class MeshBuilder {
 public:
  explicit MeshBuilder(Source& source) : source_(source) {}
  /// Begins with a mesh that is welded already.
  MeshBuilder(Source& source, Mesh welded);

  std::size_t vertex_count() const { return mesh_.vertices.size() / 3; }
  /// For a header's promise, once the file is known to be long enough to keep it.
  void reserve(std::size_t vertices, std::size_t triangles);
  std::uint32_t add_vertex(const Vector3& point);

  /// A number in the file as an index from 0. Refuses it unless it is whole and below `count`.
  std::uint32_t index(double number, std::size_t count) const;
  /// The corners are vertices that are already added. Fewer than three make nothing.
  void add_faces(Topology topology, std::span<const std::uint32_t> corners,
                 std::span<const Ring> holes = {});

  /// For vertices that were stored as floats: warns if that has blurred the shape.
  void check_single_precision();
  /// The triangles, with one vertex for each place that they use.
  Mesh finish() const;
  /// The same, if nothing was added to a welded mesh.
  Mesh take() && { return std::move(mesh_); }

 private:
  void check_finite(std::span<const std::uint32_t> corners) const;
  void check_finite(double coordinate) const;
  void make_room(std::size_t triangles);
  void add_polygon(std::span<const std::uint32_t> outline, std::span<const Ring> holes);

  Source& source_;
  Mesh mesh_;
};

}  // namespace vernier::meshes
