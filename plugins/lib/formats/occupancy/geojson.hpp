// The geometry of a GeoJSON file (RFC 7946), in whatever coordinates it is written.
#pragma once

#include <vector>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

namespace vernier::occupancy {

/// A figure is a polygon's outline and holes, or else lines or points.
struct Figure {
  std::vector<std::vector<Point>> parts;
  bool is_polygon = false;
};

struct GeoJson {
  std::vector<Figure> figures;
  /// This is the name of the coordinate system, in a file that has the `crs` of the 2008
  /// specification.
  std::string crs;
};

/// Throws InputError.
GeoJson read_geojson(const std::string& path, Files files, Context context);

}  // namespace vernier::occupancy
