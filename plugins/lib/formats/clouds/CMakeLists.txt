if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_plugin_library(clouds cloud_file.cpp filter.cpp octomap_file.cpp pcd.cpp point_set.cpp xyz.cpp
  LINK vernier_meshes vernier_collision)
target_compile_definitions(vernier_clouds PRIVATE
  WITH_LZF=$<BOOL:${VERNIER_WITH_LZF}> WITH_OCTOMAP=$<BOOL:${VERNIER_WITH_OCTOMAP}>)
if(VERNIER_WITH_LZF)
  find_package(liblzf CONFIG REQUIRED)
  target_link_libraries(vernier_clouds PRIVATE liblzf::liblzf)
endif()
if(VERNIER_WITH_OCTOMAP)
  find_package(octomap CONFIG REQUIRED)
  target_link_libraries(vernier_clouds PRIVATE octomap)
endif()
