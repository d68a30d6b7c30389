#include "lib/formats/meshes/scene_graph.hpp"

namespace vernier::meshes {

void Instances::count_node(std::size_t depth) {
  constexpr std::size_t most_nodes = 1'000'000;
  // However high the config's limit is, the readers' recursion must fit on the stack.
  constexpr std::size_t deepest = 1000;
  source_.check_limit("nesting", depth);
  if (depth > deepest) source_.refuse("the nesting of its nodes is too deep, or forms a loop");
  if (++nodes_ > most_nodes) source_.refuse("its instances expand to over a million nodes");
}

void Instances::add(const Mesh& mesh, const Affine& pose) {
  count_node(0);
  triangles_ += mesh.triangles.size() / 3;
  source_.check_limit("triangles", triangles_);
  placed_.emplace_back(&mesh, pose);
}

void Instances::add_skinned(const Mesh& mesh, std::span<const Affine> poses) {
  if (poses.empty()) source_.refuse("a skin has no joints");
  if (mesh.triangles.empty()) return;
  geometry::Box box;
  for (const std::uint32_t v : mesh.triangles) box.add(geometry::vertex_at(mesh.vertices, v));
  // Allows for matrices that are written with six digits.
  const double tolerance = 1e-4 * norm(poses[0].direction(2 * box.half()));
  for (const Affine& pose : poses) {
    for (unsigned i = 0; i < 8; ++i) {
      const Vector3 corner = box.corner(i);
      if (!(norm(pose.point(corner) - poses[0].point(corner)) <= tolerance)) {
        source_.refuse("a skin is bent by its skeleton; apply the pose and export a plain mesh");
      }
    }
  }
  add(mesh, poses[0]);
}

Mesh Instances::flatten() const {
  Mesh whole;
  whole.triangles.reserve(3 * triangles_);
  for (const auto& [mesh, pose] : placed_) {
    Mesh part = *mesh;
    transform(part, pose);
    const auto first = static_cast<std::uint32_t>(whole.vertices.size() / 3);
    whole.vertices.insert(whole.vertices.end(), part.vertices.begin(), part.vertices.end());
    for (const std::uint32_t corner : part.triangles) whole.triangles.push_back(first + corner);
  }
  return geometry::weld(whole.vertices, whole.triangles);
}

void transform(Mesh& mesh, const Affine& pose) {
  for (std::size_t i = 0; i < mesh.vertices.size() / 3; ++i) {
    std::ranges::copy(pose.point(geometry::vertex_at(mesh.vertices, i)), &mesh.vertices[3 * i]);
  }
  if (!pose.mirrors()) return;
  for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
    std::swap(mesh.triangles[i + 1], mesh.triangles[i + 2]);
  }
}

}  // namespace vernier::meshes
