if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(Eigen3 REQUIRED)
find_package(fcl CONFIG REQUIRED)
find_package(urdfdom REQUIRED)
find_package(console_bridge REQUIRED)
find_package(yaml-cpp REQUIRED)
add_library(vernier_arm_support STATIC job_judge.cpp oracle.cpp problems.cpp reference_arm.cpp)
vernier_own_target(vernier_arm_support)
target_link_libraries(vernier_arm_support PUBLIC vernier_test_support PRIVATE
  fcl yaml-cpp urdfdom::urdfdom_model console_bridge::console_bridge)
vernier_use_precompiled(vernier_arm_support)

vernier_tests(arm
  checker_test.cpp contact_test.cpp grazing_test.cpp improvement_test.cpp lazy_grid_test.cpp
  real_robots_test.cpp solids_test.cpp trajectory_test.cpp
  LINK vernier_arm_support vernier_lazy_grid vernier_collision yaml-cpp)
foreach(bits 256 0)
  add_test(NAME "arm: with SIMD vectors of at most ${bits} bits" COMMAND test_arm "[simd]")
  set_tests_properties("arm: with SIMD vectors of at most ${bits} bits"
    PROPERTIES ENVIRONMENT VERNIER_SIMD_BITS=${bits})
endforeach()
if(VERNIER_WITH_OMPL)
  target_sources(test_arm PRIVATE ompl_test.cpp)
endif()

vernier_tests(proofs final_check_test.cpp played_trajectories_test.cpp thin_contact_test.cpp
  LINK vernier_arm_support yaml-cpp)
add_dependencies(test_proofs fixture_hasty)

vernier_tests(tool
  goal_sets_test.cpp keep_test.cpp kinematics_test.cpp linear_test.cpp motions_test.cpp
  pose_goals_test.cpp pose_request_test.cpp jobs_test.cpp blend_test.cpp tool_paths_test.cpp
  LINK vernier_arm_support)
if(VERNIER_WITH_OMPL)
  target_compile_definitions(test_tool PRIVATE VERNIER_HAS_OMPL)
endif()

vernier_tests(cell
  clearance_test.cpp distances_test.cpp loads_test.cpp moving_start_test.cpp
  LINK vernier_arm_support)

vernier_tests(scene_changes
  changes_test.cpp changing_scene_test.cpp cloud_files_test.cpp clouds_test.cpp octomap_test.cpp
  resting_test.cpp
  LINK vernier_arm_support)
target_compile_definitions(test_scene_changes PRIVATE $<$<BOOL:${VERNIER_WITH_OMPL}>:VERNIER_HAS_OMPL>
  WITH_LZF=$<BOOL:${VERNIER_WITH_LZF}> WITH_OCTOMAP=$<BOOL:${VERNIER_WITH_OCTOMAP}>)

vernier_tests(scene_messages
  cancelled_changes_test.cpp filter_test.cpp moveit_diffs_test.cpp moveit_model_test.cpp
  orientation_constraint_test.cpp
  moveit_model/messages.cpp moveit_model/model.cpp moveit_model/random_messages.cpp
  LINK vernier_arm_support vernier_clouds Eigen3::Eigen)
target_compile_definitions(test_scene_messages PRIVATE WITH_OCTOMAP=$<BOOL:${VERNIER_WITH_OCTOMAP}>)

vernier_tests(arm_files
  allowed_collisions_test.cpp joint_limits_test.cpp mesh_collada_test.cpp mesh_gltf_test.cpp
  mesh_test.cpp moveit_scene_test.cpp request_test.cpp robot_files_test.cpp scene_test.cpp
  unknown_fields_test.cpp urdf_test.cpp
  LINK vernier_arm_support)
