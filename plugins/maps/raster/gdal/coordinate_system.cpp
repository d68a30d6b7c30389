#include "coordinate_system.hpp"

#include <cpl_string.h>

#include <numbers>

#include "offline.hpp"

namespace vernier::raster {
namespace {

std::optional<double> if_positive(double unit) {
  return unit > 0 && std::isfinite(unit) ? std::optional(unit) : std::nullopt;
}

std::string wkt_of(const OGRSpatialReference& system) {
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  char* text = nullptr;
  const bool written = system.exportToWkt(&text, options.data()) == OGRERR_NONE;
  std::string wkt = written ? text : "";
  CPLFree(text);
  return wkt;
}

int own_code(const OGRSpatialReference& system) {
  const char* const authority = system.GetAuthorityName(nullptr);
  const char* const code = system.GetAuthorityCode(nullptr);
  if (authority == nullptr || code == nullptr || text::lower_case(authority) != "epsg") return 0;
  return text::parse<int>(code).value_or(0);
}

/// Converts between two systems, with x or longitude first in both.
class Transformation {
 public:
  Transformation(OGRSpatialReference from, OGRSpatialReference to) {
    // A system can name a grid of datum shifts by URL. This switch affects the whole process.
    OSRSetPROJEnableNetwork(FALSE);
    from.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    to.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    made_.reset(OGRCreateCoordinateTransformation(&from, &to));
  }

  std::optional<Point> operator()(Point point) const {
    const GdalMessages quiet;
    if (!made_ || made_->Transform(1, &point.x, &point.y) == 0 || !std::isfinite(point.x + point.y))
      return std::nullopt;
    return point;
  }

 private:
  std::unique_ptr<OGRCoordinateTransformation> made_;
};

class GdalProjection final : public Projection {
 public:
  GdalProjection(const OGRSpatialReference& map, const OGRSpatialReference& lon_lat)
      : to_(map, lon_lat), from_(lon_lat, map) {}

  std::optional<Point> to_lon_lat(Point point) override { return to_(point); }
  std::optional<Point> from_lon_lat(Point point) override { return from_(point); }

 private:
  Transformation to_;
  Transformation from_;
};

/// Files name datums and order axes in many ways, and may change a registered system's unit or
/// projection while keeping its code. So the code is judged by its unit, its ellipsoid and its
/// projection's parameters.
bool stands_for(int epsg, const OGRSpatialReference& system) {
  OGRSpatialReference registered;
  if (registered.importFromEPSG(epsg) != OGRERR_NONE) return false;
  registered.StripVertical();
  const auto agree = [](double a, double b) { return std::abs(a - b) <= 1e-9 * (std::abs(a) + 1); };
  const auto agree_on = [&](const char* name) {
    return agree(registered.GetNormProjParm(name), system.GetNormProjParm(name));
  };
  return registered.IsProjected() == system.IsProjected() &&
         agree(registered.GetSemiMajor(), system.GetSemiMajor()) &&
         agree(registered.GetLinearUnits(), system.GetLinearUnits()) &&
         std::ranges::all_of(std::array{SRS_PP_CENTRAL_MERIDIAN, SRS_PP_LATITUDE_OF_ORIGIN,
                                        SRS_PP_FALSE_EASTING, SRS_PP_FALSE_NORTHING},
                             agree_on);
}

}  // namespace

CoordinateSystem describe(const OGRSpatialReference& whole, int epsg) {
  const GdalMessages quiet;
  CoordinateSystem system;
  if (whole.IsVertical() != 0)
    system.height_unit = if_positive(whole.GetTargetLinearUnits("VERT_CS"));
  OGRSpatialReference flat(whole);
  flat.StripVertical();
  if (flat.GetAxesCount() == 3) {
    system.height_unit = 1;
    flat.DemoteTo2D(nullptr);
  }

  if (flat.IsGeographic() != 0) {
    system.axes = Axes::degrees;
    const double degrees = if_positive(flat.GetAngularUnits() * 180 / std::numbers::pi).value_or(1);
    system.angle_unit = std::abs(degrees - 1) < 1e-5 ? 1 : degrees;
  } else if (flat.IsProjected() != 0 || flat.IsLocal() != 0) {
    system.axes = Axes::lengths;
    const char* name = nullptr;
    const double unit = flat.GetLinearUnits(&name);
    // GDAL gives 1 for a unit that the file leaves out.
    if (unit != 1 || (name != nullptr && text::lower_case(name) != "unknown"))
      system.length_unit = if_positive(unit);
  }
  if (flat.IsGeographic() == 0 && flat.IsProjected() == 0) return system;

  system.wkt = wkt_of(flat);
  if (const auto equator = if_positive(flat.GetSemiMajor()))
    system.ellipsoid = {*equator, flat.GetSquaredEccentricity()};
  if (own_code(flat) != 0) epsg = own_code(flat);
  if (epsg != 0 && stands_for(epsg, flat)) system.epsg = epsg;
  return system;
}

std::optional<CoordinateSystem> parse_system(const std::string& text, int epsg) {
  const GdalMessages quiet;
  OGRSpatialReference system;
  // ArcInfo's older form is a list of lines. A PROJ string can name files, and is not read.
  CPLStringList lines(CSLTokenizeString2(text.c_str(), "\n", 0));
  const bool is_read = system.importFromWkt(text.c_str()) == OGRERR_NONE ||
                       (!lines.empty() && system.importFromESRI(lines.List()) == OGRERR_NONE) ||
                       (epsg != 0 && system.importFromEPSG(epsg) == OGRERR_NONE);
  if (!is_read || system.IsEmpty()) return std::nullopt;
  return describe(system, epsg);
}

std::unique_ptr<Projection> make_projection(const CoordinateSystem& system) {
  const GdalMessages quiet;

  const OGRSpatialReference map(system.wkt.c_str());
  OGRSpatialReference lon_lat;
  if (system.ellipsoid.is_earth()) {
    lon_lat.SetWellKnownGeogCS("WGS84");
  } else {
    lon_lat.CopyGeogCSFrom(&map);
  }
  return std::make_unique<GdalProjection>(map, lon_lat);
}

std::optional<double> stretch(const CoordinateSystem& system, Point from, Point to) {
  const GdalMessages quiet;
  const OGRSpatialReference map(system.wkt.c_str());
  OGRSpatialReference own_lon_lat;
  own_lon_lat.CopyGeogCSFrom(&map);
  const Transformation unproject(map, own_lon_lat);
  const auto a = unproject(from);
  const auto b = unproject(to);
  if (!a || !b) return std::nullopt;
  // This is the haversine formula. Treating the planet as a sphere is accurate to 1%.
  const double radians = own_lon_lat.GetAngularUnits();
  const auto haversine = [&](double angle) { return std::pow(std::sin(angle * radians / 2), 2); };
  const double square = haversine(b->y - a->y) + std::cos(a->y * radians) *
                                                     std::cos(b->y * radians) *
                                                     haversine(b->x - a->x);
  const double on_ground = 2 * system.ellipsoid.equator * std::sqrt(square);
  return if_positive(std::hypot(to.x - from.x, to.y - from.y) * system.length_unit.value_or(1) /
                     on_ground);
}

}  // namespace vernier::raster
