// RasterGeography converts longitude and latitude for a raster's queries and GeoJSON results.
#pragma once

#include <mutex>
#include <vernier/geography.hpp>

#include "gdal_module.hpp"

namespace vernier::raster {

class RasterGeography : public Geography {
 public:
  /// `middle` is the map's centre. GeoJSON keeps a system that has an EPSG code, unless
  /// `wants_wgs84`. That flag throws InputError for a map that cannot be placed on Earth.
  RasterGeography(CoordinateSystem system, Point middle, bool wants_wgs84, const Source& source);

  Coordinates coordinates() const override { return coordinates_; }
  double length_unit() const override;
  std::optional<Point> from_lon_lat(Point point) const override;
  std::optional<Point> to_geojson(Point point) const override;
  const char* geojson_crs() const override { return crs_.c_str(); }

 private:
  using Conversion = std::optional<Point> (Projection::*)(Point);
  std::optional<Point> project(Conversion conversion, Point point) const;

  CoordinateSystem system_;
  Point middle_;
  Coordinates coordinates_;
  std::string crs_;
  /// This is null if the map's coordinates need no conversion.
  const Gdal* gdal_ = nullptr;
  /// The projection is made on first use, since searching PROJ's database is slow.
  mutable std::unique_ptr<Projection> projection_;
  mutable std::mutex mutex_;
};

}  // namespace vernier::raster
