// A triangle mesh that owns its arrays.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>
#include <vernier/transform.hpp>

namespace vernier::collision {

/// Laid out as in a Shape.
struct Mesh {
  std::vector<double> vertices;
  std::vector<std::uint32_t> triangles;
};

inline Vector3 vertex_at(std::span<const double> vertices, std::size_t index) {
  return {vertices[3 * index], vertices[3 * index + 1], vertices[3 * index + 2]};
}

/// A 64-bit hash mixer.
inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 31)) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 29)) * 0xbf58476d1ce4e5b9;
  return bits ^ (bits >> 32);
}

/// The same triangles, with coincident vertices merged and unused ones dropped.
inline Mesh weld(std::span<const double> vertices, std::span<const std::uint32_t> triangles) {
  constexpr std::uint32_t none = ~std::uint32_t{0};
  std::vector<std::uint32_t> renamed(vertices.size() / 3, none);
  std::vector<std::uint32_t> table(std::bit_ceil(2 * renamed.size()), none);
  Mesh mesh;
  const auto find_or_add = [&](const Vector3& point) {
    std::uint64_t slot = 0;
    // Adding zero turns -0 into 0.
    for (const double x : point) slot = scramble(slot ^ std::bit_cast<std::uint64_t>(x + 0.0));
    for (;; ++slot) {
      std::uint32_t& entry = table[slot & (table.size() - 1)];
      if (entry == none) {
        entry = static_cast<std::uint32_t>(mesh.vertices.size() / 3);
        mesh.vertices.insert(mesh.vertices.end(), point.begin(), point.end());
      }
      if (vertex_at(mesh.vertices, entry) == point) return entry;
    }
  };
  mesh.triangles.reserve(triangles.size());
  for (const std::uint32_t index : triangles) {
    if (renamed[index] == none) renamed[index] = find_or_add(vertex_at(vertices, index));
    mesh.triangles.push_back(renamed[index]);
  }
  return mesh;
}

}  // namespace vernier::collision
