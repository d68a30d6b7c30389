#include "lib/formats/occupancy/zone_coordinates.hpp"

#include <fmt/format.h>

#include "text/text.hpp"

namespace vernier::occupancy {
namespace {

/// Returns false unless every point can be converted. A line that is straight in degrees is curved
/// on a projected map, so long ones are divided.
bool convert_from_lon_lat(std::vector<Figure>& figures, const Geography& geography) {
  constexpr double longest_degrees = 0.005;
  constexpr double most_pieces = 256;
  for (Figure& figure : figures) {
    for (std::vector<Point>& part : figure.parts) {
      std::vector<Point> converted;
      for (std::size_t i = 0; i < part.size(); ++i) {
        const Point from = part[i > 0 ? i - 1 : 0];
        const Point to = part[i];
        if (std::abs(to.x) > 360 || std::abs(to.y) > 90) return false;
        const int pieces =
            1 + static_cast<int>(std::min(
                    std::hypot(to.x - from.x, to.y - from.y) / longest_degrees, most_pieces));
        for (int piece = 1; piece <= pieces; ++piece) {
          const double t = 1.0 * piece / pieces;
          const auto point =
              geography.from_lon_lat({std::lerp(from.x, to.x, t), std::lerp(from.y, to.y, t)});
          if (!point) return false;
          converted.push_back(*point);
        }
      }
      part = std::move(converted);
    }
  }
  return true;
}

}  // namespace

std::vector<std::vector<Figure>> readings_of(const GeoJson& file, const std::string& path,
                                             const Geography& geography, const Frame& frame) {
  if (geography.coordinates() == Geography::Coordinates::local) return {file.figures};
  // Such as "urn:ogc:def:crs:EPSG::4326", "EPSG:4326" or "urn:ogc:def:crs:OGC:1.3:CRS84".
  const std::string code = file.crs.substr(file.crs.find_last_of(":/") + 1);
  const bool is_wgs84 = code == "4326" || code == "CRS84";
  if (!file.crs.empty() && !is_wgs84) {
    if (code == std::to_string(frame.epsg) || file.crs == geography.geojson_crs())
      return {file.figures};
    throw InputError(
        fmt::format("{}: its crs, {:.60}, is neither the map's nor WGS 84; convert it with ogr2ogr "
                    "-t_srs EPSG:4326",
                    path, file.crs));
  }
  std::vector<std::vector<Figure>> readings{file.figures};
  if (!convert_from_lon_lat(readings.front(), geography)) return {file.figures};
  if (!is_wgs84) readings.push_back(file.figures);
  return readings;
}

}  // namespace vernier::occupancy
