// A raster as its file gives it, in any format.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>
#include <vernier/frame.hpp>

namespace vernier::raster {

/// Where the samples lie in the world.
struct Placement {
  /// The outer corner of the file's first cell.
  Point corner;
  /// From one cell to the next of its row, and to the one in the next row.
  Point along;
  Point down;

  Point at(double column, double row) const {
    return {corner.x + column * along.x + row * down.x, corner.y + column * along.y + row * down.y};
  }
};

enum class Axes { unknown, lengths, degrees };

/// The defaults are those of WGS 84.
struct Ellipsoid {
  /// The radius there, in metres.
  double equator = 6378137;
  double eccentricity_squared = 6.69437999014e-3;

  bool is_earth() const { return std::abs(equator / Ellipsoid{}.equator - 1) < 0.01; }
};

struct CoordinateSystem {
  Axes axes = Axes::unknown;
  int epsg = 0;
  /// Empty unless GDAL can relate the system to longitude and latitude.
  std::string wkt{};
  Ellipsoid ellipsoid{};
  /// The unit of x and y where they are lengths, in metres.
  std::optional<double> length_unit{};
  /// The unit of x and y where they are angles, in degrees. It is 0.9 for grads.
  double angle_unit = 1;
  /// In metres.
  std::optional<double> height_unit{};
};

struct Header {
  int width = 0;
  int height = 0;
  std::optional<float> no_data{};
  /// A value is `scale` times its sample, plus `offset`.
  double scale = 1;
  double offset = 0;
  /// The unit of a value, as the file spells it.
  std::string unit{};
  std::optional<Placement> placement{};
  CoordinateSystem system{};
  /// The text of its .prj file, if that has been read.
  std::string prj{};
};

/// An open file, of which only the header has been read.
class RasterFile {
 public:
  virtual ~RasterFile() = default;

  /// The samples in a box of the file's columns and rows, row by row in the file's order. They are
  /// infinite where the file masks a part or leaves it out. Throws InputError.
  virtual std::vector<float> read(Box box) = 0;

  /// The caller may correct it before reading.
  Header header;
};

inline std::size_t area_of(Box box) {
  return static_cast<std::size_t>(box.x1 - box.x0) * static_cast<std::size_t>(box.y1 - box.y0);
}

/// The nearest float. A finite number stays finite.
inline float narrow(double value) {
  constexpr double most = std::numeric_limits<float>::max();
  return static_cast<float>(std::isfinite(value) ? std::clamp(value, -most, most) : value);
}

}  // namespace vernier::raster
