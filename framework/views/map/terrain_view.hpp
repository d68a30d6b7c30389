// What a picture shows of a map that has heights, or a place on a planet.
#pragma once

#include "map/map_view.hpp"

namespace vernier::host {

/// Shades the map's image, which must be the view's first layer. It also adds the coordinates, the
/// unit of length, and the profile of a lone path.
void add_terrain(const ShownWorld& world, const Subject& subject, const MapProjection& projection,
                 View& view);

}  // namespace vernier::host
