// Arithmetic on boxes of cells.
#pragma once

#include <vernier/frame.hpp>

namespace vernier::geometry {

inline vernier::Box grown(vernier::Box box, int by) {
  return {box.x0 - by, box.y0 - by, box.x1 + by, box.y1 + by};
}

}  // namespace vernier::geometry
