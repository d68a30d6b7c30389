if(NOT VERNIER_WITH_RASTER)
  return()
endif()

find_package(TIFF REQUIRED)
vernier_benchmark(terrain main.cpp corridor.cpp drives.cpp plans.cpp slopes.cpp split.cpp
  LINK TIFF::TIFF)
