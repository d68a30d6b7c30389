if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_plugin_library(solids convex.cpp point_block.cpp point_tree.cpp proximity.cpp solid.cpp
  LINK vernier_highway)
set_source_files_properties(point_block.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
