// Sliver triangles that seal the hairline cracks and T-junctions of a mesh.
//
// The boundary of a mesh is its edges with an odd number of triangles. Each added sliver moves part
// of the boundary by no more than a crack's width, and two boundary edges that coincide cancel. No
// vertex moves, so the mesh can only grow.
#pragma once

#include <array>
#include <optional>
#include <unordered_map>

#include "lib/collision/geometry.hpp"
#include "lib/collision/topology.hpp"

namespace vernier::collision {

class CrackSealer {
 public:
  /// A gap counts as a crack up to this width, in metres.
  static constexpr double widest_crack = 1e-4;

  /// Returns the corners of the slivers. Some may lie along a boundary that is no crack, and seal
  /// nothing.
  static std::vector<std::uint32_t> slivers(const Mesh& mesh, const HalfEdges& edges) {
    CrackSealer sealer(mesh);
    edges.for_each_irregular_edge([&](std::span<const std::uint32_t> edge) {
      if (edge.size() % 2 == 0) return;
      const std::uint32_t low = edges.low(edge[0]);
      const std::uint32_t high = edges.high(edge[0]);
      edges.balance(edge) > 0 ? sealer.add_boundary_edge(low, high)
                              : sealer.add_boundary_edge(high, low);
    });
    sealer.close_thin_corners();
    return std::move(sealer.slivers_);
  }

 private:
  /// This is an edge of the boundary, seen from one end.
  struct BoundaryEdge {
    std::uint32_t other;
    bool outward;
  };

  explicit CrackSealer(const Mesh& mesh) : vertices_(mesh.vertices) {}

  Vector3 at(std::uint32_t vertex) const { return vertex_at(vertices_, vertex); }

  /// Returns the first vertex of the boundary that was seen within a crack's width of this one.
  std::uint32_t anchor_of(std::uint32_t vertex) {
    if (anchors_.empty()) {
      anchors_.assign(vertices_.size() / 3, unseen);
      boundary_.resize(anchors_.size());
    }
    std::uint32_t& anchor = anchors_[vertex];
    if (anchor != unseen) return anchor;
    // Anchors are kept in a spatial hash. Its cells are ten crack widths wide, so most searches
    // look in only one.
    const auto cell_of = [](const Vector3& point) {
      std::uint64_t hash = 0;
      for (const double x : point) {
        const double index = std::floor(x / (10 * widest_crack) + 0.5);
        hash = scramble(hash ^ std::bit_cast<std::uint64_t>(index + 0.0));
      }
      return hash;
    };
    const Vector3 margin{widest_crack, widest_crack, widest_crack};
    const Box near{at(vertex) - margin, at(vertex) + margin};
    std::array<std::uint64_t, 8> cells{};
    for (unsigned i = 0; i < cells.size(); ++i) {
      cells[i] = cell_of(near.corner(i));
      if (std::count(cells.begin(), cells.begin() + i, cells[i]) != 0) continue;
      for (auto [entry, end] = grid_.equal_range(cells[i]); entry != end; ++entry) {
        if (norm(at(entry->second) - at(vertex)) <= widest_crack) return anchor = entry->second;
      }
    }
    grid_.emplace(cell_of(at(vertex)), vertex);
    return anchor = vertex;
  }

  /// Takes in an edge of the boundary, and moves it onto the anchors of its ends.
  void add_boundary_edge(std::uint32_t from, std::uint32_t to) {
    const std::uint32_t new_from = anchor_of(from);
    const std::uint32_t new_to = anchor_of(to);
    add_sliver(to, from, new_from);
    add_sliver(to, new_from, new_to);
    toggle(new_from, new_to);
  }

  void add_sliver(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    if (a != b && b != c && c != a) slivers_.insert(slivers_.end(), {a, b, c});
  }

  /// Adds an edge to the boundary, or cancels the one that is there.
  void toggle(std::uint32_t from, std::uint32_t to) {
    if (from == to) return;
    for (const auto& [end, edge] :
         {std::pair(from, BoundaryEdge{to, true}), {to, BoundaryEdge{from, false}}}) {
      const auto found = std::ranges::find(boundary_[end], edge.other, &BoundaryEdge::other);
      if (found == boundary_[end].end()) {
        boundary_[end].push_back(edge);
      } else {
        boundary_[end].erase(found);
      }
    }
  }

  /// Returns whether a triangle's height over its longest side is within a crack's width.
  bool is_thin(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
    const Vector3 ab = at(b) - at(a);
    const Vector3 ac = at(c) - at(a);
    return norm(cross(ab, ac)) <= widest_crack * std::max({norm(ab), norm(ac), norm(ac - ab)});
  }

  /// Returns two edges of the boundary that make a thin triangle at a vertex. It prefers one in and
  /// one out, since that sliver faces as its neighbours do.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> thin_corner(std::uint32_t vertex) const {
    // Bounds the work at the hub of a fan of loose triangles.
    constexpr std::size_t most_edges = 32;
    const std::vector<BoundaryEdge>& edges = boundary_[vertex];
    if (edges.size() > most_edges) return std::nullopt;
    std::optional<std::pair<std::uint32_t, std::uint32_t>> found;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        if (!is_thin(edges[i].other, vertex, edges[k].other)) continue;
        found = {edges[i].other, edges[k].other};
        if (edges[i].outward) std::swap(found->first, found->second);
        if (edges[i].outward != edges[k].outward) return found;
      }
    }
    return found;
  }

  /// A T-junction leaves a loop of boundary with no area. This takes it away, a corner at a time.
  void close_thin_corners() {
    std::vector<std::uint32_t> waiting(boundary_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    while (!waiting.empty()) {
      const std::uint32_t vertex = waiting.back();
      waiting.pop_back();
      while (const auto corner = thin_corner(vertex)) {
        const auto [before, after] = *corner;
        add_sliver(after, vertex, before);
        toggle(before, vertex);
        toggle(vertex, after);
        toggle(before, after);
        waiting.insert(waiting.end(), {before, after});
      }
    }
  }

  static constexpr std::uint32_t unseen = ~std::uint32_t{0};

  std::span<const double> vertices_;
  /// These two are indexed by vertex. Both are empty until there is a boundary.
  std::vector<std::uint32_t> anchors_;
  std::vector<std::vector<BoundaryEdge>> boundary_;
  std::unordered_multimap<std::uint64_t, std::uint32_t> grid_;
  std::vector<std::uint32_t> slivers_;
};

}  // namespace vernier::collision
