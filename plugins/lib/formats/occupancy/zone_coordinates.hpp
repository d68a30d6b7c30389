// What the coordinates of a GeoJSON file of zones mean on a map that has a place on its planet.
#pragma once

#include <vernier/geography.hpp>

#include "lib/formats/occupancy/geojson.hpp"

namespace vernier::occupancy {

/// Returns the ways to read a file, each as figures in the map's coordinates, with the likeliest
/// first. A file that names no system should be in WGS 84, but may be in the map's. Throws
/// InputError for a file that names any other.
std::vector<std::vector<Figure>> readings_of(const GeoJson& file, const std::string& path,
                                             const Geography& geography, const Frame& frame);

}  // namespace vernier::occupancy
