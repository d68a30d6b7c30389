// Paths on a map of cells as GeoJSON (RFC 7946).
#pragma once

#include "output/writer.hpp"

namespace vernier::host {

std::unique_ptr<Writer> open_geojson_writer(const std::string& path, Log log);

}  // namespace vernier::host
