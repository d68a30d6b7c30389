// Mesh files: STL, OBJ, PLY, COLLADA and glTF.
#pragma once

#include <string>
#include <string_view>
#include <vernier/files.hpp>

#include "lib/geometry/mesh.hpp"

namespace vernier::meshes {

/// No coordinate or size may reach this many metres.
inline constexpr double largest_length = 1e8;

/// The extension is in lower case, with the dot.
bool is_mesh_format(std::string_view extension);
bool is_gltf_format(std::string_view extension);

/// Returns every triangle of a file, of which there is at least one. As in ROS, COLLADA's units and
/// node transforms apply and its up axis does not. glTF is turned from y up to z up before it is
/// scaled. Throws InputError.
geometry::Mesh read_mesh(const std::string& path, const Vector3& scale, Files files,
                         Context context);

}  // namespace vernier::meshes
