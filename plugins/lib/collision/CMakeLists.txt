if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_plugin_library(collision
  box_tree.cpp coarse_hull.cpp convex.cpp nearest.cpp point_block.cpp point_tree.cpp proximity.cpp
  solid.cpp tree_builder.cpp
  LINK vernier_highway)
set_source_files_properties(coarse_hull.cpp point_block.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
