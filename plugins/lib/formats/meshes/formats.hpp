// One reader for each mesh format. Each returns the triangles as the file places them, which may
// be none, and throws InputError. docs/meshes.md lists what they honour and what they report.
#pragma once

#include "lib/formats/meshes/builder.hpp"

namespace vernier::meshes {

Mesh read_stl(Source& source);
Mesh read_obj(Source& source);
Mesh read_ply(Source& source);
/// The result is in metres. The up axis is not applied.
Mesh read_collada(Source& source);
/// Reads text or binary. The file's y axis, which is up in glTF, becomes z.
Mesh read_gltf(Source& source);

}  // namespace vernier::meshes
