#include "raster_geography.hpp"

namespace vernier::raster {

RasterGeography::RasterGeography(CoordinateSystem system, Point middle, bool wants_wgs84,
                                 const Source& source)
    : system_(std::move(system)),
      middle_(middle),
      coordinates_(system_.axes == Axes::degrees ? Coordinates::geographic
                   : system_.wkt.empty()         ? Coordinates::local
                                                 : Coordinates::projected) {
  constexpr int wgs84 = 4326;
  if (!system_.wkt.empty() && system_.epsg != wgs84) gdal_ = &gdal(source);
  if (wants_wgs84 && !system_.ellipsoid.is_earth())
    source.refuse(R"(it is not a map of the Earth, so map.geojson cannot be "wgs84")");
  if (wants_wgs84 && coordinates_ == Coordinates::local)
    source.refuse(
        R"(map.geojson = "wgs84" needs its coordinate system; put a .prj file beside it)");

  if (!system_.ellipsoid.is_earth()) {
    crs_ = system_.wkt;
  } else if (system_.epsg != 0 && system_.epsg != wgs84 && !wants_wgs84) {
    crs_ = fmt::format("urn:ogc:def:crs:EPSG::{}", system_.epsg);
  }
}

double RasterGeography::length_unit() const {
  return coordinates_ == Coordinates::geographic ? 1 : system_.length_unit.value_or(1);
}

std::optional<Point> RasterGeography::from_lon_lat(Point point) const {
  if (coordinates_ == Coordinates::local) return std::nullopt;
  std::optional<Point> own = project(&Projection::from_lon_lat, point);
  if (!own || coordinates_ == Coordinates::projected) return own;
  // A map may run from 0 to 360 degrees.
  const double turn = 360 / system_.angle_unit;
  own->x += turn * std::round((middle_.x - own->x) / turn);
  return own;
}

std::optional<Point> RasterGeography::to_geojson(Point point) const {
  return crs_.empty() ? project(&Projection::to_lon_lat, point) : point;
}

std::optional<Point> RasterGeography::project(Conversion conversion, Point point) const {
  if (gdal_ == nullptr) return point;
  const std::scoped_lock lock(mutex_);
  if (!projection_) projection_ = gdal_->make_projection(system_);
  return (*projection_.*conversion)(point);
}

}  // namespace vernier::raster
