#include "lib/formats/meshes/builder.hpp"

#include <fmt/format.h>

#include "lib/geometry/box.hpp"

namespace vernier::meshes {

MeshBuilder::MeshBuilder(Source& source, Mesh welded) : source_(source), mesh_(std::move(welded)) {
  for (const double x : mesh_.vertices) check_finite(x);
}

void MeshBuilder::reserve(std::size_t vertices, std::size_t triangles) {
  make_room(triangles);
  mesh_.vertices.reserve(3 * vertices);
}

std::uint32_t MeshBuilder::add_vertex(const Vector3& point) {
  source_.step();
  const auto index = static_cast<std::uint32_t>(vertex_count());
  if (index == std::numeric_limits<std::uint32_t>::max()) source_.refuse("has too many vertices");
  mesh_.vertices.insert(mesh_.vertices.end(), point.begin(), point.end());
  return index;
}

std::uint32_t MeshBuilder::index(double number, std::size_t count) const {
  if (!(number >= 0 && number < static_cast<double>(count) && number == std::floor(number))) {
    source_.refuse(
        fmt::format("a face uses vertex {}, but there are {}, numbered from 0", number, count));
  }
  return static_cast<std::uint32_t>(number);
}

void MeshBuilder::add_faces(Topology topology, std::span<const std::uint32_t> corners,
                            std::span<const Ring> holes) {
  if (topology == Topology::triangles && corners.size() % 3 != 0) {
    source_.refuse(fmt::format("{} corners do not make whole triangles", corners.size()));
  }
  if (corners.size() < 3) return;
  check_finite(corners);
  make_room(topology == Topology::triangles ? corners.size() / 3 : corners.size() - 2);
  std::vector<std::uint32_t>& triangles = mesh_.triangles;
  if (topology == Topology::triangles || (corners.size() == 3 && holes.empty())) {
    triangles.insert(triangles.end(), corners.begin(), corners.end());
    return;
  }
  if (topology == Topology::polygon) return add_polygon(corners, holes);
  const auto at = [&](std::uint32_t v) { return geometry::vertex_at(mesh_.vertices, v); };
  const auto last = corners.last<3>();
  if (at(last[0]) == at(last[2]) && at(last[1]) == at(last[2]))
    source_.warn_of_zeros("a strip or fan ends in triangles that are single points");
  for (std::size_t i = 2; i < corners.size(); ++i) {
    std::uint32_t a = corners[topology == Topology::fan ? 0 : i - 2];
    std::uint32_t b = corners[i - 1];
    const std::uint32_t c = corners[i];
    if (topology == Topology::strip && i % 2 == 1) std::swap(a, b);
    // Strips are joined by repeating a vertex, and the line between them is no part of the shape.
    if (at(a) != at(b) && at(b) != at(c) && at(c) != at(a)) {
      triangles.insert(triangles.end(), {a, b, c});
    }
  }
}

void MeshBuilder::add_polygon(std::span<const std::uint32_t> outline, std::span<const Ring> holes) {
  for (const Ring& hole : holes) check_finite(hole);
  const PolygonFaults faults = triangulate(mesh_.vertices, outline, holes, mesh_.triangles);
  if (faults.too_intricate) {
    source_.refuse(fmt::format("a face of {} corners is too intricate; export it as triangles",
                               outline.size()));
  }
  if (faults.crosses_itself) {
    source_.warn("a face crosses itself, so it may block more than it should; export triangles");
  } else if (faults.warped) {
    source_.warn("a face is not flat, so other programs may fold it another way; export triangles");
  }
}

void MeshBuilder::check_finite(std::span<const std::uint32_t> corners) const {
  for (const std::uint32_t corner : corners) {
    source_.step();
    for (const double x : geometry::vertex_at(mesh_.vertices, corner)) check_finite(x);
  }
}

void MeshBuilder::check_finite(double coordinate) const {
  // Far beyond any length in any unit, and small enough that products do not overflow.
  constexpr double largest = 1e30;
  if (!(std::abs(coordinate) < largest))
    source_.refuse("a face has a vertex that is not a number, or is absurdly far away");
}

void MeshBuilder::make_room(std::size_t triangles) {
  const std::size_t needed = mesh_.triangles.size() + 3 * triangles;
  if (needed <= mesh_.triangles.capacity()) return;
  source_.check_limit("triangles", needed / 3);
  mesh_.triangles.reserve(std::max(needed, 2 * mesh_.triangles.capacity()));
}

void MeshBuilder::check_single_precision() {
  constexpr double error_per_distance = std::numeric_limits<float>::epsilon() / 2;
  // The error may be this share of the mesh's size, or of one unit if the mesh is smaller.
  constexpr double tolerance = 1e-4;
  constexpr double near = tolerance / error_per_distance;
  if (std::ranges::all_of(mesh_.vertices, [](double x) { return std::abs(x) < near; })) return;
  geometry::Box box;
  for (const std::uint32_t v : mesh_.triangles) box.add(geometry::vertex_at(mesh_.vertices, v));
  if (box.empty()) return;
  const double distance = std::ranges::max(geometry::absolute(box.centre()));
  const double error = distance * error_per_distance;
  if (error > tolerance * std::max(1.0, 2 * norm(box.half()))) {
    source_.warn(fmt::format(
        "is {:.0f} units from its origin, where its 32-bit numbers may be wrong by {:.1g}; export "
        "it near the origin and give it a position",
        distance, error));
  }
}

Mesh MeshBuilder::finish() const {
  source_.check_limit("triangles", mesh_.triangles.size() / 3);
  return geometry::weld(mesh_.vertices, mesh_.triangles);
}

}  // namespace vernier::meshes
