if(NOT VERNIER_WITH_ARMS)
  return()
endif()

# FCL's pkg-config flags would force C++11.
find_package(fcl CONFIG REQUIRED)
vernier_shipped_plugin(fcl
  plugin.cpp explanation.cpp fcl_world.cpp model.cpp motion_proof.cpp padding.cpp prefilter.cpp
  sphere_tree.cpp sweep.cpp
  LINK vernier_solids fcl)
set_source_files_properties(prefilter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
