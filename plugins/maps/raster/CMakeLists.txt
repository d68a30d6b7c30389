if(NOT VERNIER_WITH_RASTER)
  return()
endif()

find_package(TIFF 4.5 REQUIRED)
vernier_shipped_plugin(raster
  plugin.cpp costs.cpp esri_ascii.cpp geotiff.cpp georeference.cpp hgt.cpp png.cpp raster.cpp
  sidecars.cpp tiff_band.cpp
  LINK TIFF::TIFF vernier_image vernier_occupancy)
