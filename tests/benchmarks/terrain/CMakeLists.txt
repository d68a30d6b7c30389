if(NOT VERNIER_WITH_RASTER)
  return()
endif()

find_package(TIFF REQUIRED)
vernier_benchmark(terrain main.cpp drives.cpp plans.cpp split.cpp LINK TIFF::TIFF)
