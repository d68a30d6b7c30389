if(NOT VERNIER_WITH_ARMS)
  return()
endif()

# FCL's pkg-config flags would force C++11.
find_package(fcl CONFIG REQUIRED)
find_package(Boost REQUIRED)
vernier_shipped_plugin(fcl
  plugin.cpp convex_pieces.cpp distance_field.cpp explanation.cpp fcl_world.cpp freeing_shift.cpp model.cpp
  model_editor.cpp motion_proof.cpp near_pairs.cpp obstacle_index.cpp padding.cpp path_proof.cpp
  prefilter.cpp resting.cpp sphere_tree.cpp state_check.cpp sweep.cpp
  LINK vernier_collision fcl Boost::headers)
set_source_files_properties(distance_field.cpp obstacle_index.cpp prefilter.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
