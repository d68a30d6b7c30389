set(sources cost_guard_test.cpp dstar_lite_test.cpp field_dstar_test.cpp interpolation_test.cpp
            multires_test.cpp path_cost_test.cpp repair_test.cpp)
set(libraries)
if(VERNIER_WITH_RASTER)
  find_package(TIFF REQUIRED)
  list(APPEND sources geotiff_test.cpp raster_test.cpp traverse_test.cpp)
  list(APPEND libraries TIFF::TIFF)
endif()
vernier_tests(terrain ${sources} LINK ${libraries})
