// Which triangles of a welded mesh meet at each edge, and which are connected.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "common/solids/mesh.hpp"

namespace vernier::collision {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The lowest member of a set.
  std::uint32_t find(std::uint32_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  void join(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::uint32_t> parent_;
};

/// For each triangle, its connected component: the triangles that are joined to it through shared
/// vertices. Components are numbered from 0 in the order of their first triangles.
inline std::vector<std::uint32_t> connected_components(const Mesh& mesh) {
  DisjointSets sets(mesh.vertices.size() / 3);
  for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
    sets.join(mesh.triangles[i], mesh.triangles[i + 1]);
    sets.join(mesh.triangles[i], mesh.triangles[i + 2]);
  }
  std::vector<std::uint32_t> ordinal(mesh.vertices.size() / 3);
  std::vector<std::uint32_t> components(mesh.triangles.size() / 3);
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < components.size(); ++i) {
    std::uint32_t& own = ordinal[sets.find(mesh.triangles[3 * i])];
    if (own == 0) own = ++count;
    components[i] = own - 1;
  }
  return components;
}

/// A half-edge is one directed side of one triangle. Its id `h` is the position in Mesh::triangles
/// of the corner where it starts, so its triangle's index is `h / 3`.
class HalfEdges {
 public:
  /// Leaves out triangles that repeat a vertex. The mesh must outlive this object.
  explicit HalfEdges(const Mesh& mesh) : corners_(&mesh.triangles) {
    // A counting sort by the lower vertex leaves only short runs to be sorted by the higher.
    std::vector<std::uint32_t> next(mesh.vertices.size() / 3 + 1);
    const auto count = static_cast<std::uint32_t>(mesh.triangles.size());
    for (std::uint32_t h = 0; h < count; ++h) next[low(h) + 1] += is_nondegenerate(h / 3) ? 1 : 0;
    std::partial_sum(next.begin(), next.end(), next.begin());
    sorted_.resize(next.back());
    for (std::uint32_t h = 0; h < count; ++h) {
      if (is_nondegenerate(h / 3)) sorted_[next[low(h)]++] = h;
    }
    std::uint32_t first = 0;
    for (const std::uint32_t last : next) {
      std::sort(sorted_.begin() + first, sorted_.begin() + last,
                [&](std::uint32_t a, std::uint32_t b) { return high(a) < high(b); });
      first = last;
    }
  }

  std::uint32_t from(std::uint32_t h) const { return (*corners_)[h]; }
  std::uint32_t to(std::uint32_t h) const { return (*corners_)[h % 3 == 2 ? h - 2 : h + 1]; }
  std::uint32_t low(std::uint32_t h) const { return std::min(from(h), to(h)); }
  std::uint32_t high(std::uint32_t h) const { return std::max(from(h), to(h)); }

  bool is_nondegenerate(std::uint32_t triangle) const {
    const std::uint32_t* const c = &(*corners_)[3 * std::size_t{triangle}];
    return c[0] != c[1] && c[1] != c[2] && c[2] != c[0];
  }

  /// How many more of an edge's half-edges run from its lower vertex than towards it.
  std::int64_t balance(std::span<const std::uint32_t> edge) const {
    return 2 * std::ranges::count_if(edge, [&](std::uint32_t h) { return from(h) < to(h); }) -
           std::ssize(edge);
  }

  /// Calls `visit` for each edge, with the half-edges that lie along it.
  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    for (auto first = sorted_.begin(); first != sorted_.end();) {
      const auto last = std::find_if(first + 1, sorted_.end(), [&](std::uint32_t h) {
        return high(h) != high(*first) || low(h) != low(*first);
      });
      visit(std::span(first, last));
      first = last;
    }
  }

 private:
  const std::vector<std::uint32_t>* corners_;
  std::vector<std::uint32_t> sorted_;
};

}  // namespace vernier::collision
