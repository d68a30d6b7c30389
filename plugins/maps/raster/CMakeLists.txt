if(NOT VERNIER_WITH_RASTER)
  return()
endif()

find_package(GDAL 3.6 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(seccomp REQUIRED IMPORTED_TARGET libseccomp)

# The host opens a plugin just to list it or to ask which files it reads, and GDAL brings a hundred
# libraries with it. So all that calls GDAL is a module of its own, beside the folder of plugins.
cmake_path(GET VERNIER_PLUGIN_SUBDIR PARENT_PATH module_folder)
add_library(raster_gdal MODULE
  gdal/band.cpp gdal/coordinate_system.cpp gdal/dataset.cpp gdal/entry.cpp gdal/gaps.cpp
  gdal/offline.cpp)
vernier_own_target(raster_gdal)
set_target_properties(raster_gdal PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR}/${module_folder}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(raster_gdal PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(raster_gdal PRIVATE vernier_text
  vernier::sdk fmt::fmt GDAL::GDAL PkgConfig::seccomp Threads::Threads ${CMAKE_DL_LIBS})
vernier_use_precompiled(raster_gdal)
install(TARGETS raster_gdal DESTINATION ${CMAKE_INSTALL_LIBDIR}/${module_folder})

vernier_shipped_plugin(raster
  plugin.cpp costs.cpp esri_ascii.cpp formats.cpp gdal_module.cpp georeference.cpp height_unit.cpp
  hgt.cpp raster_geography.cpp sidecars.cpp slopes.cpp
  LINK vernier_occupancy ${CMAKE_DL_LIBS})
add_dependencies(raster_plugin raster_gdal)
