find_package(ZLIB REQUIRED)
vernier_tests(grid
  cfa_star_test.cpp checker_test.cpp clearance_test.cpp ends_test.cpp image_test.cpp maps_test.cpp
  near_cells_test.cpp published_costmap_test.cpp queues_test.cpp real_maps_test.cpp searchers_test.cpp segment_test.cpp
  zones_test.cpp
  LINK vernier_image ZLIB::ZLIB)
target_compile_definitions(test_grid PRIVATE WITH_STB=$<BOOL:${VERNIER_WITH_STB}>)
target_compile_definitions(test_grid PRIVATE WITH_RASTER=$<BOOL:${VERNIER_WITH_RASTER}>)

vernier_tests(vehicles
  live_loop_test.cpp manoeuvres_test.cpp own_robots_test.cpp played_trajectories_test.cpp vehicle_test.cpp
  LINK vernier_steering)
if(VERNIER_WITH_OMPL)
  find_package(ompl REQUIRED)
  target_sources(test_vehicles PRIVATE steering_test.cpp)
  target_include_directories(test_vehicles SYSTEM PRIVATE ${OMPL_INCLUDE_DIRS})
  target_link_libraries(test_vehicles PRIVATE ${OMPL_LIBRARIES})
endif()

add_executable(costmap ${PROJECT_SOURCE_DIR}/examples/costmap/main.cpp)
vernier_own_target(costmap)
set_target_properties(costmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
target_link_libraries(costmap PRIVATE vernier::framework)
add_dependencies(test_grid costmap)
