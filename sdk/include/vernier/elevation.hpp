// Elevation gives the height of the ground on a map. The contracts are in abi/elevation.h.
#pragma once

#include <vernier/abi/elevation.h>

#include <vernier/grid.hpp>

namespace vernier {

/// A class that derives from Elevation must also be a Grid. No member may throw.
class Elevation {
 public:
  virtual ~Elevation() = default;
  virtual std::uint32_t flags() const { return VERNIER_ELEVATION_KNOWN; }
  virtual void heights(std::span<const GridPoint> points, double* out) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<Elevation, Lazy> {
  static constexpr const char* id = VERNIER_ELEVATION_ID;
  static constexpr const char* kind = "map";
  static constexpr vernier_elevation table{
      sizeof(vernier_elevation), [](void* self) noexcept { return as<Elevation>(self).flags(); },
      [](void* self, const double* points, std::size_t count, double* out) noexcept {
        as<Elevation>(self).heights({reinterpret_cast<const GridPoint*>(points), count}, out);
      }};

  struct Proxy final : Elevation, Remote<vernier_elevation> {
    using Remote::Remote;
    std::uint32_t flags() const override { return table_->flags(self_); }
    void heights(std::span<const GridPoint> points, double* out) const override {
      table_->heights(self_, reinterpret_cast<const double*>(points.data()), points.size(), out);
    }
  };
};

}  // namespace detail
}  // namespace vernier
