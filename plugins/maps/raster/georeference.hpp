// From a raster's place in the world to a grid's frame.
#pragma once

#include "raster.hpp"

namespace vernier::raster {

struct Georeference {
  Frame frame;
  /// Whether the file's first row is the frame's last, as in any file with north at the top.
  bool top_down = true;
};

/// The raster must have a placement. Refuses one that is not a grid of rectangles. For degrees, the
/// frame's units are the metres in a degree at the middle latitude, on the WGS 84 ellipsoid.
Georeference georeference(const Raster& raster, const Source& source);

}  // namespace vernier::raster
