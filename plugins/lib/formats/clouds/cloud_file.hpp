// Point cloud files: PCD, PLY and XYZ. docs/sensors.md lists what they honour and what they report.
#pragma once

#include "lib/formats/clouds/point_set.hpp"
#include "lib/formats/meshes/source.hpp"

namespace vernier::clouds {

/// By the file's extension. Missing points are left out, and none may be left. Throws InputError.
Points read_cloud(const std::string& path, const Vector3& scale, Files files, Context context);

/// One for each format. Missing points are still there, as NaN.
Points read_pcd(meshes::Source& source);
Points read_xyz(meshes::Source& source);

}  // namespace vernier::clouds
