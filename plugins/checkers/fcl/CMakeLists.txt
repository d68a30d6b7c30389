if(NOT VERNIER_WITH_ARMS)
  return()
endif()

# FCL's pkg-config flags would force C++11.
find_package(fcl CONFIG REQUIRED)
find_package(Boost CONFIG REQUIRED)

# FCL's library takes longer to load than a small robot does. The narrow phase compiles the few
# tests that it needs from FCL's headers, and only the module for `prefilter = false` links it.
vernier_plugin_library(fcl_model
  distance_field.cpp freeing_shift.cpp model.cpp narrow_phase.cpp obstacle_index.cpp resting.cpp
  LINK vernier_collision ccd Eigen3::Eigen Boost::headers)
target_include_directories(vernier_fcl_model SYSTEM PRIVATE
  $<TARGET_PROPERTY:fcl,INTERFACE_INCLUDE_DIRECTORIES>)
vernier_plugin_module(fcl_plain fcl_world.cpp LINK vernier_fcl_model fcl)

vernier_shipped_plugin(fcl
  plugin.cpp clearance_table.cpp convex_pieces.cpp explanation.cpp frame_bounds.cpp model_editor.cpp
  motion_proof.cpp near_pairs.cpp padding.cpp path_proof.cpp prefilter.cpp sphere_tree.cpp
  state_check.cpp sweep.cpp
  LINK vernier_fcl_model Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(fcl_plugin fcl_plain)
set_source_files_properties(clearance_table.cpp distance_field.cpp obstacle_index.cpp prefilter.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
