if(NOT VERNIER_WITH_OMPL)
  return()
endif()

find_package(ompl REQUIRED)
vernier_shipped_plugin(ompl plugin.cpp algorithms.cpp bridge.cpp LINK ${OMPL_LIBRARIES})
target_include_directories(ompl_plugin SYSTEM PRIVATE ${OMPL_INCLUDE_DIRS})
