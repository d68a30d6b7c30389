set(sources corridor_test.cpp cost_guard_test.cpp dstar_lite_test.cpp field_dstar_test.cpp
            interpolation_test.cpp multires_test.cpp path_cost_test.cpp repair_test.cpp)
set(libraries)
if(VERNIER_WITH_RASTER)
  find_package(TIFF REQUIRED)
  list(APPEND sources geotiff_test.cpp raster_test.cpp slopes_test.cpp traverse_test.cpp)
  list(APPEND libraries TIFF::TIFF)
endif()
vernier_tests(terrain ${sources} LINK ${libraries})

if(VERNIER_WITH_RASTER AND NOT VERNIER_TEST_SPEC STREQUAL "[threads]")
  # GDAL's own programs write these rasters and judge the results. Debian's Python has its bindings.
  find_program(VERNIER_GDAL_PYTHON python3 HINTS /usr/bin REQUIRED)
  foreach(name agreement archives georeferencing limits values)
    add_test(NAME "gdal: ${name}" COMMAND ${VERNIER_GDAL_PYTHON} -B -m unittest test_${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/gdal)
    set_tests_properties("gdal: ${name}" PROPERTIES ENVIRONMENT VERNIER=$<TARGET_FILE:vernier>)
  endforeach()
endif()
