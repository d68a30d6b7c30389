if(NOT VERNIER_WITH_RASTER)
  return()
endif()

find_package(GDAL CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(seccomp REQUIRED IMPORTED_TARGET libseccomp)

# The host opens a plugin just to list it or to ask which files it reads, and GDAL brings a hundred
# libraries with it. So all that calls GDAL is a module of its own, beside the folder of plugins.
vernier_plugin_module(raster_gdal
  gdal/band.cpp gdal/coordinate_system.cpp gdal/dataset.cpp gdal/entry.cpp gdal/gaps.cpp
  gdal/offline.cpp
  LINK GDAL::GDAL PkgConfig::seccomp Threads::Threads ${CMAKE_DL_LIBS})

vernier_shipped_plugin(raster
  plugin.cpp costs.cpp esri_ascii.cpp formats.cpp gdal_module.cpp georeference.cpp height_unit.cpp
  hgt.cpp raster_geography.cpp sidecars.cpp slopes.cpp
  LINK vernier_occupancy ${CMAKE_DL_LIBS})
add_dependencies(raster_plugin raster_gdal)
