// A raster as its file gives it, and a reader for each format.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include <vernier/files.hpp>
#include <vernier/frame.hpp>

namespace vernier::raster {

/// Where the samples lie in the world.
struct Placement {
  /// The outer corner of the file's first cell.
  Point corner;
  /// From one cell to the next of its row, and to the one in the next row.
  Point along;
  Point down;
};

enum class Coordinates { unknown, lengths, degrees };

struct Raster {
  int width = 0;
  int height = 0;
  /// Row by row, in the file's order. Infinite where the file leaves a part out.
  std::vector<float> samples{};
  std::optional<float> no_data{};
  /// A value is `scale` times its sample, plus `offset`.
  double scale = 1;
  double offset = 0;
  /// The unit of an elevation, in the unit of the map's lengths.
  double vertical_unit = 1;

  std::optional<Placement> placement{};
  Coordinates coordinates = Coordinates::unknown;
  int epsg = 0;
};

/// The file being read. Its members throw InputError.
struct Source {
  std::string path;
  Files files;
  Context context;

  [[noreturn]] void refuse(const std::string& cause) const;
  /// The file's size, within the limit on bytes.
  std::uintmax_t bytes() const;
  /// A raster with no samples yet, within the limit on cells.
  Raster sized(double width, double height) const;
};

/// The nearest float. A finite number stays finite.
float narrow(double value);

Raster read_esri_ascii(const Source& source);
Raster read_geotiff(const Source& source);
Raster read_hgt(const Source& source);
Raster read_png(const Source& source);

/// Fills in what the raster lacks from a world file and a .prj file beside it.
void read_sidecars(const Source& source, Raster& raster);

}  // namespace vernier::raster
