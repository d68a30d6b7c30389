// Which triangles of a mesh enclose space, and how a ray tells that it starts in that space.
//
// A component is oriented when its triangles run along each edge equally often in both directions.
// Its inside is where the winding number is not zero, which tells a cavity from an overlap.
//
// That fails for flipped, doubled or stray faces, and the two sides of a two-sided surface cancel.
// There we look for cycles: sets of triangles with an even number at every edge. Triangles cut a
// point off from the outside when a ray from it crosses some cycle an odd number of times. Each
// triangle gets a 64-bit label, whose every bit says whether it belongs to one cycle chosen at
// random. The labels that a ray crosses XOR to zero outside, and inside with a chance of 2^-64.
#pragma once

#include "lib/collision/cracks.hpp"
#include "lib/collision/parity_equations.hpp"

namespace vernier::collision {

/// A role is the part that a triangle plays in telling inside from outside.
struct ShellRole {
  std::uint64_t label = 0;
  bool oriented = false;

  bool encloses() const { return oriented || label != 0; }
};

/// Splits a mesh into patches: triangles joined across edges at which exactly two meet. A cycle
/// holds all of a patch or none of it.
class Patches {
 public:
  Patches(const Mesh& mesh, const HalfEdges& edges) : patch_of_(mesh.triangles.size() / 3) {
    DisjointSets sets(patch_of_.size());
    for (const auto& [first, second] : edges.pairs()) sets.join(first / 3, second / 3);
    for (std::uint32_t i = 0; i < patch_of_.size(); ++i) {
      patch_of_[i] = sets.find(i) == i ? count_++ : patch_of_[sets.find(i)];
    }
  }

  std::uint32_t count() const { return count_; }
  std::uint32_t of(std::size_t triangle) const { return patch_of_[triangle]; }

  /// Returns, for each patch, whether another patch is its back. A back has the same vertices, and
  /// its border runs the other way. The two may split a polygon along different diagonals.
  std::vector<bool> two_sided(const Mesh& mesh, const HalfEdges& edges) const {
    using Hashes = std::pair<std::uint64_t, std::uint64_t>;
    std::vector<Hashes> vertices_and_border(count_);
    edges.for_each_irregular_edge([&](std::span<const std::uint32_t> edge) {
      if (edge.size() <= 2) return;
      for (const std::uint32_t h : edge) {
        const std::uint64_t hash = scramble(std::uint64_t{edges.low(h)} << 32 | edges.high(h));
        vertices_and_border[of(h / 3)].second += edges.from(h) < edges.to(h) ? hash : -hash;
      }
    });
    std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
      const std::uint32_t patch = of(i / 3);
      if (vertices_and_border[patch].second != 0) uses.emplace_back(patch, mesh.triangles[i]);
    }
    std::ranges::sort(uses);
    uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
    for (const auto& [patch, v] : uses) vertices_and_border[patch].first += scramble(v + 1ULL);

    std::vector<Hashes> sorted = vertices_and_border;
    std::ranges::sort(sorted);
    std::vector<bool> result;
    result.reserve(count_);
    for (const auto& [vertices, border] : vertices_and_border) {
      result.push_back(border != 0 &&
                       std::ranges::binary_search(sorted, Hashes{vertices, -border}));
    }
    return result;
  }

 private:
  std::vector<std::uint32_t> patch_of_;
  std::uint32_t count_ = 0;
};

/// Returns the role of each triangle.
inline std::vector<ShellRole> shell_roles(const Mesh& mesh, const HalfEdges& edges) {
  std::vector<ShellRole> roles(mesh.triangles.size() / 3);
  for (std::uint32_t i = 0; i < roles.size(); ++i) roles[i].oriented = edges.is_nondegenerate(i);
  if (edges.is_closed_manifold()) return roles;

  const std::vector<std::uint32_t> components = connected_components(mesh);
  std::vector<std::uint8_t> is_oriented(components.size(), 1);
  std::vector<bool> has_boundary(components.size());
  edges.for_each_irregular_edge([&](std::span<const std::uint32_t> edge) {
    if (edges.balance(edge) != 0) is_oriented[components[edge[0] / 3]] = 0;
    if (edge.size() % 2 != 0) has_boundary[components[edge[0] / 3]] = true;
  });
  for (std::uint32_t i = 0; i < roles.size(); ++i)
    roles[i].oriented &= is_oriented[components[i]] != 0;

  // Of an oriented component, only two-sided faces may form cycles. Otherwise a room that is built
  // of touching slabs would be filled.
  const Patches patches(mesh, edges);
  const std::vector<bool> two_sided = patches.two_sided(mesh, edges);
  const auto may_form_cycle = [&](std::uint32_t triangle) {
    return is_oriented[components[triangle]] == 0 || two_sided[patches.of(triangle)];
  };
  ParityEquations equations(patches.count());
  std::vector<std::uint32_t> incident;
  edges.for_each_irregular_edge([&](std::span<const std::uint32_t> edge) {
    if (edge.size() == 2) return;
    incident.clear();
    for (const std::uint32_t h : edge) {
      if (may_form_cycle(h / 3)) incident.push_back(patches.of(h / 3));
    }
    equations.add(incident);
  });
  const auto labels = std::move(equations).solve();
  for (std::uint32_t i = 0; i < roles.size(); ++i) {
    if (!edges.is_nondegenerate(i)) continue;
    if (labels) {
      roles[i].label = may_form_cycle(i) ? (*labels)[patches.of(i)] : 0;
    } else if (!roles[i].oriented && !has_boundary[components[i]]) {
      // The equations were too costly to solve. A whole component with no boundary is still known
      // to be a cycle.
      roles[i].label = scramble(components[i] + 1ULL);
    }
  }
  return roles;
}

/// Adds to a welded mesh the slivers that close its shells, and returns each triangle's role.
inline std::vector<ShellRole> seal_shells(Mesh& mesh) {
  HalfEdges edges(mesh);
  const std::vector<std::uint32_t> slivers = CrackSealer::slivers(mesh, edges);
  if (slivers.empty()) return shell_roles(mesh, edges);

  std::size_t kept = mesh.triangles.size() / 3;
  mesh.triangles.insert(mesh.triangles.end(), slivers.begin(), slivers.end());
  edges.add_from(static_cast<std::uint32_t>(3 * kept), mesh.vertices.size() / 3);
  std::vector<ShellRole> roles = shell_roles(mesh, edges);
  for (std::size_t i = kept; i < roles.size(); ++i) {
    if (!roles[i].encloses()) continue;
    for (std::size_t k = 0; k < 3; ++k) mesh.triangles[3 * kept + k] = mesh.triangles[3 * i + k];
    roles[kept++] = roles[i];
  }
  mesh.triangles.resize(3 * kept);
  roles.resize(kept);
  return roles;
}

}  // namespace vernier::collision
