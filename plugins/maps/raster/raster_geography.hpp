// A raster's place on its planet, for queries in longitude and latitude and for GeoJSON.
#pragma once

#include <mutex>
#include <vernier/geography.hpp>

#include "gdal_module.hpp"

namespace vernier::raster {

class RasterGeography : public Geography {
 public:
  /// `middle` is that of the map. GeoJSON keeps a system that has an EPSG code, unless
  /// `wants_wgs84`. Refuses that for a map which cannot be placed on Earth.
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
  /// Null where the map's coordinates are taken as they are.
  const Gdal* gdal_ = nullptr;
  /// Made on first use, since the search of PROJ's database takes as long as many plans.
  mutable std::unique_ptr<Projection> projection_;
  mutable std::mutex mutex_;
};

}  // namespace vernier::raster
