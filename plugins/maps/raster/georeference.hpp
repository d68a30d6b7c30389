// From a raster's place in the world to a grid's frame.
#pragma once

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

struct Georeference {
  Frame frame;
  /// Whether the file's first row is the frame's last, as in any file with north at the top.
  bool top_down = true;
};

/// Refuses a placement that is not a grid of rectangles. The header must have one. If its kind of
/// coordinates is unknown, this settles it.
void settle_placement(Header& header, const Source& source);

/// The columns and rows that a rectangle of the world overlaps. Refuses one that misses the raster.
Box cells_in_window(const Header& header, Point corner, Point opposite, const Source& source);

/// For a box of the file's columns and rows. For degrees, the frame's units are the metres in a
/// degree at the box's middle latitude, on the system's ellipsoid.
Georeference georeference(const Header& header, Box box, const Source& source);

}  // namespace vernier::raster
