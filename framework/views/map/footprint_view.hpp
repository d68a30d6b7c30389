// A vehicle's outline along its path.
#pragma once

#include "map/map_view.hpp"

namespace vernier::host {

/// The outline, with an arrowhead that points forwards, at both ends of each answer's path, at each
/// cusp, and at intervals in between. Where a query has no path, it is drawn at the stops that
/// were asked for.
Layer draw_footprints(const ShownWorld& world, std::span<const Point> footprint,
                      const Subject& subject, const MapProjection& project);

/// The parts of the paths that are driven backwards.
Layer draw_reversing(const Subject& subject, const MapProjection& project);

}  // namespace vernier::host
