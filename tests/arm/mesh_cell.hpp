// A scene of one mesh file, and tools to write such files inline.
#pragma once

#include <bit>

#include "arm/cell.hpp"
#include "lib/collision/convex.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::test {

struct MeshCell : ArmCell {
  MeshCell(const std::string& name, const std::string& content, const std::string& keys = "")
      : ArmCell(rod_robot(), "[[map.object]]\nmesh = '" + name + "'\n" + keys) {
    write(name, content);
  }

  geometry::Box bounds() { return mesh_bounds(scene().bodies[0]); }

  std::vector<collision::Triangle> triangles() {
    const Shape shape = scene().bodies[0].shapes[0];
    std::vector<collision::Triangle> all(shape.triangles.size() / 3);
    for (std::size_t i = 0; i < shape.triangles.size(); ++i) {
      all[i / 3][i % 3] = geometry::vertex_at(shape.vertices, shape.triangles[i]);
    }
    return all;
  }

  /// The sum of the triangles' normals, each as long as its triangle's area.
  Vector3 vector_area() {
    Vector3 sum{};
    for (const auto& [a, b, c] : triangles()) sum = sum + 0.5 * cross(b - a, c - a);
    return sum;
  }
};

/// The text with the first `old`, which it must hold, replaced.
inline std::string with(std::string text, const std::string& old, const std::string& fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

template <class Number>
std::string bytes_of(Number number, std::endian order = std::endian::little) {
  auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
  if (order != std::endian::native) std::ranges::reverse(bytes);
  return {bytes.begin(), bytes.end()};
}

}  // namespace vernier::test
