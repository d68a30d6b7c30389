// These types describe a raster as its file gives it, in any format.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::raster {

/// A Placement says where the samples lie in the world.
struct Placement {
  /// This is the outer corner of the file's first cell.
  Point corner;
  /// `along` leads from a cell to the next column, and `down` leads to the next row.
  Point along;
  Point down;

  Point at(double column, double row) const {
    return {corner.x + column * along.x + row * down.x, corner.y + column * along.y + row * down.y};
  }
};

enum class Axes { unknown, lengths, degrees };

/// The defaults are those of WGS 84.
struct Ellipsoid {
  /// This is the radius at the equator, in metres.
  double equator = 6378137;
  double eccentricity_squared = 6.69437999014e-3;

  bool is_earth() const { return std::abs(equator / Ellipsoid{}.equator - 1) < 0.01; }
};

struct CoordinateSystem {
  Axes axes = Axes::unknown;
  int epsg = 0;
  /// The WKT is empty unless GDAL can relate the system to longitude and latitude.
  std::string wkt{};
  Ellipsoid ellipsoid{};
  /// If x and y are lengths, their unit is this many metres.
  std::optional<double> length_unit{};
  /// If x and y are angles, their unit is this many degrees: 0.9 for grads.
  double angle_unit = 1;
  /// The unit of heights is this many metres.
  std::optional<double> height_unit{};
};

struct Header {
  int width = 0;
  int height = 0;
  std::optional<float> no_data{};
  /// A value is `scale` times its sample, plus `offset`.
  double scale = 1;
  double offset = 0;
  /// This is the unit of a value, as the file spells it.
  std::string unit{};
  std::optional<Placement> placement{};
  CoordinateSystem system{};
  /// Holds the text of the raster's .prj file, once that has been read.
  std::string prj{};
};

/// A RasterFile is an open file, of which only the header has been read.
class RasterFile {
 public:
  virtual ~RasterFile() = default;

  /// Returns the samples in a box of the file's columns and rows, in the file's order of rows. A
  /// masked or omitted sample is infinite. Throws InputError.
  virtual std::vector<float> read(Box box) = 0;

  /// The caller may correct the header before reading.
  Header header;
};

inline std::size_t area_of(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}

/// Returns the nearest float. A finite number stays finite.
inline float narrow(double value) {
  constexpr double most = std::numeric_limits<float>::max();
  return static_cast<float>(std::isfinite(value) ? std::clamp(value, -most, most) : value);
}

}  // namespace vernier::raster
