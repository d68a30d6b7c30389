// A triangle mesh that owns its arrays.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>
#include <vernier/transform.hpp>

namespace vernier::geometry {

/// The arrays are laid out as in a Shape.
struct Mesh {
  std::vector<double> vertices;
  std::vector<std::uint32_t> triangles;
};

inline Vector3 vertex_at(std::span<const double> vertices, std::size_t index) {
  return {vertices[3 * index], vertices[3 * index + 1], vertices[3 * index + 2]};
}

/// Mixes the bits of a hash.
inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 31)) * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 29)) * 0xbf58476d1ce4e5b9;
  return bits ^ (bits >> 32);
}

/// Numbers points as they come, with one number for each place.
class VertexTable {
 public:
  explicit VertexTable(std::size_t expected) : slots_(std::bit_ceil(4 * expected + 2), none) {
    vertices_.reserve(4 * expected);
  }

  [[gnu::always_inline]] std::uint32_t find_or_add(const Vector3& point) {
    std::uint32_t& entry = slots_[slot_of(point)];
    if (entry != none) return entry;
    const std::uint32_t index = entry = static_cast<std::uint32_t>(vertices_.size() / 3);
    for (const double x : point) vertices_.push_back(x);
    if (2 * std::size_t{index} >= slots_.size()) grow();
    return index;
  }

  /// Returns x, y and z of each point, in the order of their numbers.
  std::vector<double> vertices() && { return std::move(vertices_); }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  /// Adding zero turns -0 into 0. Comparing bits lets a NaN be found again.
  static std::uint64_t bits(double x) { return std::bit_cast<std::uint64_t>(x + 0.0); }

  void grow() {
    slots_.assign(2 * slots_.size(), none);
    for (std::uint32_t i = 0; i < vertices_.size() / 3; ++i)
      slots_[slot_of(vertex_at(vertices_, i))] = i;
  }

  [[gnu::always_inline]] std::size_t slot_of(const Vector3& point) const {
    constexpr std::uint64_t odd = 0xd6e8feb86659fd93;
    const std::uint64_t x = bits(point[0]);
    const std::uint64_t y = bits(point[1]);
    const std::uint64_t z = bits(point[2]);
    for (std::uint64_t hash = scramble(x * odd + std::rotl(y * odd, 21) + std::rotl(z * odd, 42));;
         ++hash) {
      const std::size_t slot = hash & (slots_.size() - 1);
      if (slots_[slot] == none) return slot;
      const double* const held = &vertices_[3 * std::size_t{slots_[slot]}];
      if (((bits(held[0]) ^ x) | (bits(held[1]) ^ y) | (bits(held[2]) ^ z)) == 0) return slot;
    }
  }

  std::vector<std::uint32_t> slots_;
  std::vector<double> vertices_;
};

/// Returns the same triangles, with coincident vertices merged and unused ones dropped.
inline Mesh weld(std::span<const double> vertices, std::span<const std::uint32_t> triangles) {
  constexpr std::uint32_t unseen = ~std::uint32_t{0};
  std::vector<std::uint32_t> renamed(vertices.size() / 3, unseen);
  VertexTable table(renamed.size());
  std::vector<std::uint32_t> corners(triangles.begin(), triangles.end());
  for (std::uint32_t& index : corners) {
    if (renamed[index] == unseen) renamed[index] = table.find_or_add(vertex_at(vertices, index));
    index = renamed[index];
  }
  return {std::move(table).vertices(), std::move(corners)};
}

}  // namespace vernier::geometry
