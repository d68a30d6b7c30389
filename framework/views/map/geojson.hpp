// Writes paths on a map of cells as GeoJSON (RFC 7946).
#pragma once

#include "output/view.hpp"

namespace vernier::host {

std::unique_ptr<ViewFormat> open_geojson(const std::string& path, Log log);

}  // namespace vernier::host
