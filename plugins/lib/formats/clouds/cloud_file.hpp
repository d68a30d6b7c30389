// Point cloud files: PCD, PLY and XYZ. docs/sensors.md lists what they honour and what they report.
#pragma once

#include "lib/formats/clouds/point_set.hpp"
#include "lib/formats/meshes/source.hpp"

namespace vernier::clouds {

/// Reads the format that the file's extension names. Missing points are left out, so the result may
/// be empty. Throws InputError.
Points read_cloud(const std::string& path, const Vector3& scale, Files files, Context context);

/// Each of these reads one format. Missing points are still there, as NaN.
Points read_pcd(meshes::Source& source);
Points read_xyz(meshes::Source& source);

}  // namespace vernier::clouds
