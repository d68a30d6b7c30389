// Slopes holds a raster's heights, and gives the costs and limits of driving over them.
//
// Along a straight motion, a patch's gradient changes linearly. So the slopes where the motion
// enters and leaves each patch are its extremes, and they give the climb exactly.
#pragma once

#include <array>
#include <string>
#include <vernier/description.hpp>
#include <vernier/directed_costs.hpp>
#include <vernier/elevation.hpp>

#include "surface.hpp"

namespace vernier::raster {

class Slopes : public Elevation, public DirectedCosts {
 public:
  static void declare(Parameters& parameters);
  /// Returns one of the keys that make costs depend on direction, or null if the config has none.
  static const char* directed_key(const Setup& setup);

  /// The surface is empty for a raster of costs.
  Slopes(Surface surface, const Setup& setup);

  std::uint32_t flags() const override { return flags_; }
  void heights(std::span<const GridPoint> points, double* out) const override;

  bool is_directed() const override { return is_directed_; }
  void extra_costs(std::span<const GridMotion> motions, double* costs) const override;
  void least_costs(std::span<const GridMotion> motions, double rate, double* bounds) const override;
  const char* violation(const GridMotion& motion) const override;

 private:
  enum Limit : std::uint8_t { uphill, downhill, sideways, none };
  struct Traverse {
    double ascent = 0;
    double descent = 0;
    Limit broken = none;
  };
  Traverse traverse(const GridMotion& motion) const;

  Surface surface_;
  std::uint32_t flags_;
  bool is_directed_;
  /// These two have an entry for each Limit. The steepest slopes are tangents.
  std::array<double, 3> steepest_{};
  std::array<std::string, 3> reasons_;
  double uphill_cost_;
  double downhill_cost_;
};

}  // namespace vernier::raster
