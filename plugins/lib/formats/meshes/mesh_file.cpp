#include "lib/formats/meshes/mesh_file.hpp"

#include <fmt/format.h>

#include <map>

#include "lib/formats/meshes/formats.hpp"
#include "lib/formats/meshes/scene_graph.hpp"
#include "text/text.hpp"

namespace vernier::meshes {
namespace {

using MeshReader = Mesh (*)(Source&);

/// Null for an extension that is not a mesh's.
MeshReader mesh_reader(std::string_view extension) {
  static const std::map<std::string_view, MeshReader> readers{
      {".stl", read_stl},     {".obj", read_obj},   {".ply", read_ply},
      {".dae", read_collada}, {".gltf", read_gltf}, {".glb", read_gltf}};
  const auto found = readers.find(extension);
  return found != readers.end() ? found->second : nullptr;
}

/// Zeros in place of indices or vertices read as triangles whose three corners are one vertex.
void warn_of_zeroed_data(const Mesh& mesh, Source& source) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
    const std::uint32_t first = mesh.triangles[i];
    count += first == mesh.triangles[i + 1] && first == mesh.triangles[i + 2] ? 1 : 0;
  }
  if (count == 0) return;
  source.warn_of_zeros(
      fmt::format("{} of its {} triangles are single points", count, mesh.triangles.size() / 3));
}

}  // namespace

bool is_mesh_format(std::string_view extension) { return mesh_reader(extension) != nullptr; }
bool is_gltf_format(std::string_view extension) { return mesh_reader(extension) == read_gltf; }

Mesh read_mesh(const std::string& path, const Vector3& scale, Files files, Context context) {
  Source source(path, files, context);
  const MeshReader reader = mesh_reader(text::extension_of(path));
  if (reader == nullptr) {
    source.refuse("a mesh must be an .stl, .obj, .ply, .dae, .gltf or .glb file");
  }
  if (source.size() == 0) source.refuse("is empty");
  constexpr std::string_view lfs_pointer = "version https://git-lfs";
  if (source.bytes(lfs_pointer.size()) == lfs_pointer) {
    source.refuse("is only a Git LFS pointer; fetch the mesh with `git lfs pull`");
  }

  Mesh mesh = reader(source);
  source.at_line(0);
  if (mesh.triangles.empty()) source.refuse("holds no triangles");
  warn_of_zeroed_data(mesh, source);
  transform(mesh, Affine::scaling(scale));
  if (!std::ranges::all_of(mesh.vertices, [](double x) { return std::abs(x) < largest_length; })) {
    source.refuse("has a vertex that is not a number, or is absurdly far away");
  }
  return mesh;
}

}  // namespace vernier::meshes
