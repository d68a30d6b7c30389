if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_benchmark(arm main.cpp changes.cpp checker.cpp clearance.cpp clouds.cpp distances.cpp
  exhaustive_job.cpp job_problems.cpp jobs.cpp level_carries.cpp long_jobs.cpp pose_goals.cpp postures.cpp
  rack_problems.cpp release.cpp replans.cpp scale.cpp seams.cpp solver.cpp speed.cpp table1.cpp tool_paths.cpp
  torques.cpp trajectories.cpp
  LINK vernier_arm_support vernier_lazy_grid)

# release/build.sh builds the same program against release 1.1.0.
add_executable(arm_runner release/runner.cpp)
vernier_own_target(arm_runner)
set_target_properties(arm_runner PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
target_link_libraries(arm_runner PRIVATE vernier::framework)
add_dependencies(bench_arm arm_runner fixture_rrt_connect)

# The baseline for inverse kinematics, and the judge of torques. `./dev bench` installs it.
find_package(orocos_kdl QUIET)
if(orocos_kdl_FOUND)
  target_compile_definitions(bench_arm PRIVATE VERNIER_HAS_KDL)
  target_include_directories(bench_arm SYSTEM PRIVATE ${orocos_kdl_INCLUDE_DIRS})
  find_package(urdfdom REQUIRED)
  target_link_libraries(bench_arm PRIVATE ${orocos_kdl_LIBRARIES} urdfdom::urdfdom_model)
endif()
