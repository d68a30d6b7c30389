// Which triangles of a welded mesh meet at each edge, and which are connected.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "lib/collision/geometry.hpp"

namespace vernier::collision {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// Returns the lowest member of a set.
  std::uint32_t find(std::uint32_t member) {
    // Most members are at most two steps from it, and steps that are always taken cost less than a
    // loop of unpredictable length.
    member = parent_[member] = parent_[parent_[member]];
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  /// Returns the lowest member of the union.
  std::uint32_t join(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    return parent_[std::max(a, b)] = std::min(a, b);
  }
  void join(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    a = find(a);
    b = find(b);
    c = find(c);
    parent_[a] = parent_[b] = parent_[c] = std::min({a, b, c});
  }

 private:
  std::vector<std::uint32_t> parent_;
};

/// Returns each triangle's connected component, which is the triangles that are joined to it
/// through shared vertices. Components are numbered from 0 in the order of their first triangles.
inline std::vector<std::uint32_t> connected_components(const Mesh& mesh) {
  DisjointSets sets(mesh.vertices.size() / 3);
  for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
    sets.join(mesh.triangles[i], mesh.triangles[i + 1], mesh.triangles[i + 2]);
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
    const auto for_each_half_edge = [&](const auto& visit) {
      for (std::uint32_t h = 0; h < mesh.triangles.size(); h += 3) {
        if (!is_nondegenerate(h / 3)) continue;
        const std::uint32_t* const c = &mesh.triangles[h];
        visit(h, c[0], c[1]);
        visit(h + 1, c[1], c[2]);
        visit(h + 2, c[2], c[0]);
      }
    };
    // A counting sort by the lower vertex leaves only short runs to be grouped by the higher.
    std::vector<std::uint32_t> ends(mesh.vertices.size() / 3 + 1);
    for_each_half_edge([&](auto, std::uint32_t a, std::uint32_t b) { ++ends[std::min(a, b) + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<Entry> entries(ends.back());
    for_each_half_edge([&](std::uint32_t h, std::uint32_t a, std::uint32_t b) {
      entries[ends[std::min(a, b)]++] = {std::max(a, b), h, a < b};
    });

    pairs_.reserve(entries.size() / 2 + entries.size() / 64 + 16);
    std::vector<Slots> by_high(ends.size());
    std::uint32_t first = 0;
    for (const std::uint32_t last : ends) {
      const auto run = std::span(entries).subspan(first, last - first);
      if (!add_if_regular(run, by_high)) add_sorted(run);
      first = last;
    }
  }

  /// Takes in the triangles that the mesh has gained, whose half-edges begin at the id `first`.
  /// They must use no new vertices, and repeat none. Only the edges between their vertices are
  /// redone.
  void add_from(std::uint32_t first, std::size_t vertex_count) {
    std::vector<std::uint8_t> is_used(vertex_count);
    std::vector<std::uint32_t> redone(corners_->size() - first);
    std::iota(redone.begin(), redone.end(), first);
    for (const std::uint32_t h : redone) is_used[from(h)] = 1;
    std::erase_if(pairs_, [&](const std::array<std::uint32_t, 2>& pair) {
      // Two half-edges in one direction are listed as irregular too.
      if (from(pair[0]) == from(pair[1])) return true;
      if (is_used[from(pair[0])] == 0 || is_used[from(pair[1])] == 0) return false;
      redone.insert(redone.end(), pair.begin(), pair.end());
      return true;
    });
    // The irregular edges are few, so all of them are redone.
    redone.insert(redone.end(), irregular_.begin(), irregular_.end());
    irregular_.clear();
    irregular_ends_.clear();
    std::ranges::sort(redone, {}, [&](std::uint32_t h) { return low(h); });
    std::vector<Entry> run;
    for (std::size_t i = 0; i < redone.size(); ++i) {
      const std::uint32_t h = redone[i];
      run.push_back({high(h), h, from(h) < to(h)});
      if (i + 1 < redone.size() && low(redone[i + 1]) == low(h)) continue;
      add_sorted(run);
      run.clear();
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

  /// Returns how many more of an edge's half-edges run from its lower vertex than towards it.
  std::int64_t balance(std::span<const std::uint32_t> edge) const {
    return 2 * std::ranges::count_if(edge, [&](std::uint32_t h) { return from(h) < to(h); }) -
           std::ssize(edge);
  }

  /// Returns the edges at which exactly two half-edges meet.
  std::span<const std::array<std::uint32_t, 2>> pairs() const { return pairs_; }

  bool is_closed_manifold() const { return irregular_.empty(); }
  /// Calls `visit` with the half-edges along each edge that does not have just one in each
  /// direction. A tidy mesh has none.
  template <class Visit>
  void for_each_irregular_edge(const Visit& visit) const {
    std::uint32_t first = 0;
    for (const std::uint32_t last : irregular_ends_) {
      visit(std::span(irregular_).subspan(first, last - first));
      first = last;
    }
  }

 private:
  /// An entry is a half-edge at some lower vertex.
  struct Entry {
    std::uint32_t high;
    std::uint32_t id : 31;
    bool rises : 1;
  };
  /// The slots hold the half-edge that last came from a higher vertex, and the one that last led to
  /// it.
  using Slots = std::array<std::uint32_t, 2>;

  /// Pairs the half-edges at one lower vertex without sorting them, unless an edge is irregular.
  bool add_if_regular(std::span<const Entry> run, std::vector<Slots>& by_high) {
    constexpr std::uint32_t none = ~std::uint32_t{0};
    for (const Entry& entry : run) by_high[entry.high] = {none, none};
    for (const Entry& entry : run) by_high[entry.high][entry.rises ? 1 : 0] = entry.id;
    bool is_regular = true;
    for (const Entry& entry : run) {
      const Slots& slots = by_high[entry.high];
      is_regular &= slots[entry.rises ? 1 : 0] == entry.id && slots[entry.rises ? 0 : 1] != none;
    }
    if (!is_regular) return false;
    // With no branch on the direction, which could not be predicted.
    std::size_t count = pairs_.size();
    pairs_.resize(count + run.size() / 2 + 1);
    for (const Entry& entry : run) {
      pairs_[count] = by_high[entry.high];
      count += entry.rises ? 1 : 0;
    }
    pairs_.pop_back();
    return true;
  }

  void add_sorted(std::span<Entry> run) {
    std::ranges::sort(run, {}, [](const Entry& entry) {
      return std::pair<std::uint32_t, std::uint32_t>(entry.high, entry.id);
    });
    while (!run.empty()) {
      const auto edge = run.first(static_cast<std::size_t>(
          std::ranges::upper_bound(run, run[0].high, {}, &Entry::high) - run.begin()));
      run = run.subspan(edge.size());
      if (edge.size() == 2) pairs_.push_back({edge[0].id, edge[1].id});
      if (edge.size() == 2 && edge[0].rises != edge[1].rises) continue;
      for (const Entry& entry : edge) irregular_.push_back(entry.id);
      irregular_ends_.push_back(static_cast<std::uint32_t>(irregular_.size()));
    }
  }

  const std::vector<std::uint32_t>* corners_;
  std::vector<std::array<std::uint32_t, 2>> pairs_;
  /// These two hold the half-edges of one irregular edge after another, and where each edge's list
  /// ends.
  std::vector<std::uint32_t> irregular_;
  std::vector<std::uint32_t> irregular_ends_;
};

}  // namespace vernier::collision
