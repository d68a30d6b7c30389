// The names from lib/geometry that collision code uses throughout. Box here is the 3-D one.
#pragma once

#include "lib/geometry/box.hpp"
#include "lib/geometry/mesh.hpp"

namespace vernier::collision {

using geometry::absolute;
using geometry::Box;
using geometry::greatest;
using geometry::infinity;
using geometry::least;
using geometry::Mesh;
using geometry::scramble;
using geometry::vertex_at;
using geometry::weld;

}  // namespace vernier::collision
