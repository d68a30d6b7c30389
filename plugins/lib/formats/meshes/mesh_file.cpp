#include "lib/formats/meshes/mesh_file.hpp"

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

}  // namespace

bool is_mesh_format(std::string_view extension) { return mesh_reader(extension) != nullptr; }
bool is_gltf_format(std::string_view extension) { return mesh_reader(extension) == read_gltf; }

Mesh read_mesh(const std::string& path, const Vector3& scale, Files files, Context context) {
  Source source(path, files, context);
  const MeshReader reader = mesh_reader(text::extension_of(path));
  if (reader == nullptr) {
    source.refuse("a mesh must be an .stl, .obj, .ply, .dae, .gltf or .glb file");
  }
  constexpr std::string_view lfs_pointer = "version https://git-lfs";
  if (source.bytes(lfs_pointer.size()) == lfs_pointer) {
    source.refuse("is only a Git LFS pointer; fetch the mesh with `git lfs pull`");
  }

  Mesh mesh = reader(source);
  source.at_line(0);
  if (mesh.triangles.empty()) source.refuse("holds no triangles");
  transform(mesh, Affine::scaling(scale));
  if (!std::ranges::all_of(mesh.vertices, [](double x) { return std::abs(x) < largest_length; })) {
    source.refuse("has a vertex that is not a number, or is absurdly far away");
  }
  return mesh;
}

}  // namespace vernier::meshes
