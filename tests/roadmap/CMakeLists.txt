add_executable(real_robot ${PROJECT_SOURCE_DIR}/examples/real_robot/main.cpp)
vernier_own_target(real_robot)
set_target_properties(real_robot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
target_link_libraries(real_robot PRIVATE vernier::framework)

vernier_tests(roadmap
  cell_test.cpp driving_test.cpp graphml_test.cpp living_world_test.cpp paper_test.cpp range_finder_test.cpp
  real_maps_test.cpp real_robot_test.cpp rta_star_test.cpp
  LINK vernier_sensor_roadmap)
add_dependencies(test_roadmap real_robot)
