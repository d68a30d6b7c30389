// These functions read and convert coordinate systems, through GDAL and PROJ.
#pragma once

#include <ogr_spatialref.h>

#include "maps/raster/gdal_module.hpp"

namespace vernier::raster {

/// `epsg` is a code that the system seems to have, if it names none itself. A code is kept only if
/// it stands for this very system.
CoordinateSystem describe(const OGRSpatialReference& whole, int epsg = 0);

/// `Gdal`, in gdal_module.hpp, documents these three functions.
std::optional<CoordinateSystem> parse_system(const std::string& text, int epsg);
std::unique_ptr<Projection> make_projection(const CoordinateSystem& system);
std::optional<double> stretch(const CoordinateSystem& system, Point from, Point to);

}  // namespace vernier::raster
