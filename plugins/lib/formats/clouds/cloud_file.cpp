#include "lib/formats/clouds/cloud_file.hpp"

#include <fmt/format.h>

#include "lib/formats/meshes/ply_file.hpp"
#include "lib/geometry/box.hpp"
#include "lib/geometry/mesh.hpp"
#include "text/text.hpp"

namespace vernier::clouds {
namespace {

Points read_ply_points(meshes::Source& source) {
  const std::string content = meshes::ply_content(source);
  text::Lines lines(content);
  const meshes::PlyHeader header = read_ply_header(lines, source);
  check_ply_elements(header, lines, source);
  source.at_line(0);
  meshes::PlyValues values(lines, header.order, source);
  Points points;
  for (const meshes::PlyElement& element : header.elements) {
    if (element.name == "vertex") {
      source.check_limit("points", element.count);
      values.read_vertices(element, [&](const Vector3& point) {
        points.insert(points.end(), point.begin(), point.end());
      });
      continue;
    }
    if (element.count > 0 && (element.name == "face" || element.name == "tristrips")) {
      source.warn("only its vertices are obstacles; give it as a `mesh` for its faces to be too");
    }
    values.skip_records(element);
  }
  values.end_file();
  return points;
}

Points read_by_extension(meshes::Source& source) {
  const std::string extension = text::extension_of(source.path());
  if (extension == ".pcd") return read_pcd(source);
  if (extension == ".ply") return read_ply_points(source);
  if (extension.starts_with(".xyz") || extension == ".pts" || extension == ".txt" ||
      extension == ".csv")
    return read_xyz(source);
  source.refuse("a cloud must be a .pcd, .ply or .xyz file");
}

}  // namespace

Points read_cloud(const std::string& path, const Vector3& scale, Files files, Context context) {
  meshes::Source source(path, files, context);
  Points points = measured_points<double>(read_by_extension(source), scale, path, context);
  source.at_line(0);
  if (points.empty()) source.warn("has no points, and so is no obstacle");
  geometry::Box box;
  for (std::size_t i = 0; i < points.size() / 3; ++i) box.add(geometry::vertex_at(points, i));
  // In metres. A lidar sees this far.
  constexpr double largest_likely = 250;
  if (const double size = 2 * std::ranges::max(box.half()); size > largest_likely) {
    source.warn(fmt::format(
        "is {:.0f} m across; if it is in millimetres, give it a scale of [0.001, 0.001, 0.001]",
        size));
  }
  return points;
}

}  // namespace vernier::clouds
