if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_benchmark(arm main.cpp changes.cpp checker.cpp clouds.cpp level_carries.cpp pose_goals.cpp
  scale.cpp solver.cpp speed.cpp table1.cpp
  LINK vernier_arm_support vernier_lazy_grid)

# The baseline for inverse kinematics. `./dev bench` installs it.
find_package(orocos_kdl QUIET)
if(orocos_kdl_FOUND)
  target_compile_definitions(bench_arm PRIVATE VERNIER_HAS_KDL)
  target_include_directories(bench_arm SYSTEM PRIVATE ${orocos_kdl_INCLUDE_DIRS})
  target_link_libraries(bench_arm PRIVATE ${orocos_kdl_LIBRARIES})
endif()
