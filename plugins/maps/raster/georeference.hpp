// These functions turn a raster's place in the world into a grid's frame.
#pragma once

#include "raster.hpp"
#include "source.hpp"

namespace vernier::raster {

struct Georeference {
  Frame frame;
  /// If true, the file's first row is the frame's last, as in any file with north at the top.
  bool top_down = true;
};

/// Throws InputError unless the header's placement, which must exist, is a grid of rectangles. If
/// the header does not say whether x and y are lengths or degrees, this function decides.
void settle_placement(Header& header, const Source& source);

/// Returns the columns and rows that a world rectangle overlaps. Throws InputError if none.
Box cells_in_window(const Header& header, Point corner, Point opposite, const Source& source);

/// Places a box of the file's columns and rows. On a map in degrees, the frame's units are the
/// metres in a degree at the box's middle latitude, on the system's ellipsoid.
Georeference georeference(const Header& header, Box box, const Source& source);

}  // namespace vernier::raster
