// Geography says where on a planet a map of cells lies. The contracts are in abi/geography.h.
#pragma once

#include <vernier/abi/geography.h>

#include <vernier/grid.hpp>

namespace vernier {

/// A class that derives from Geography must also be a Grid. No member may throw.
class Geography {
 public:
  enum class Coordinates : std::int32_t {
    local = VERNIER_COORDINATES_LOCAL,
    projected = VERNIER_COORDINATES_PROJECTED,
    geographic = VERNIER_COORDINATES_GEOGRAPHIC,
  };

  virtual ~Geography() = default;
  virtual Coordinates coordinates() const = 0;
  virtual double length_unit() const = 0;
  virtual std::optional<Point> from_lon_lat(Point point) const = 0;
  virtual std::optional<Point> to_geojson(Point point) const = 0;
  virtual const char* geojson_crs() const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Geography, Lazy> {
  static constexpr const char* id = VERNIER_GEOGRAPHY_ID;
  static constexpr const char* kind = "map";

  template <auto member>
  static std::int32_t convert(void* self, double* point) noexcept {
    const std::optional<Point> result = (as<Geography>(self).*member)({point[0], point[1]});
    if (!result) return 0;
    point[0] = result->x;
    point[1] = result->y;
    return 1;
  }
  static constexpr vernier_geography table{
      sizeof(vernier_geography),
      [](void* self) noexcept {
        return static_cast<std::int32_t>(as<Geography>(self).coordinates());
      },
      [](void* self) noexcept { return as<Geography>(self).length_unit(); },
      convert<&Geography::from_lon_lat>,
      convert<&Geography::to_geojson>,
      [](void* self) noexcept { return as<Geography>(self).geojson_crs(); }};

  struct Proxy final : Geography, Remote<vernier_geography> {
    using Remote::Remote;
    Coordinates coordinates() const override {
      return static_cast<Coordinates>(table_->coordinates(self_));
    }
    double length_unit() const override { return table_->length_unit(self_); }
    std::optional<Point> from_lon_lat(Point point) const override {
      return converted(table_->from_lon_lat, point);
    }
    std::optional<Point> to_geojson(Point point) const override {
      return converted(table_->to_geojson, point);
    }
    const char* geojson_crs() const override { return table_->geojson_crs(self_); }

   private:
    std::optional<Point> converted(std::int32_t (*function)(void*, double*), Point point) const {
      double numbers[]{point.x, point.y};
      if (function(self_, numbers) == 0) return std::nullopt;
      return Point{numbers[0], numbers[1]};
    }
  };
};

}  // namespace detail
}  // namespace vernier
