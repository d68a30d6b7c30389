// Collects the vertices and faces that a reader finds, and checks them.
#pragma once

#include "lib/formats/meshes/polygon.hpp"
#include "lib/formats/meshes/source.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::meshes {

using geometry::Mesh;

/// This says how a list of corners makes triangles.
enum class Topology { triangles, strip, fan, polygon };

/// Faults are reported at the source's current line.
class MeshBuilder {
 public:
  explicit MeshBuilder(Source& source) : source_(source) {}
  /// Begins with a mesh that is welded already.
  MeshBuilder(Source& source, Mesh welded);

  std::size_t vertex_count() const { return mesh_.vertices.size() / 3; }
  /// Makes room for what a header promises. Call it once the file is known to be long enough for
  /// that.
  void reserve(std::size_t vertices, std::size_t triangles);
  std::uint32_t add_vertex(const Vector3& point);

  /// Returns a number in the file as an index from 0. Refuses it unless it is whole and below
  /// `count`.
  std::uint32_t index(double number, std::size_t count) const;
  /// The corners are vertices that are already added. Fewer than three make nothing.
  void add_faces(Topology topology, std::span<const std::uint32_t> corners,
                 std::span<const Ring> holes = {});

  /// Warns if storing the vertices as floats has blurred the shape.
  void check_single_precision();
  /// Returns the triangles, with one vertex for each place that they use.
  Mesh finish() const;
  /// Gives the same result as `finish`, if nothing was added to a welded mesh.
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
