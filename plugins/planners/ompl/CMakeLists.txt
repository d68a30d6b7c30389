if(NOT VERNIER_WITH_OMPL)
  return()
endif()

find_package(ompl REQUIRED)
vernier_shipped_plugin(ompl plugin.cpp algorithms.cpp bridge.cpp LINK vernier_steering ${OMPL_LIBRARIES})
target_include_directories(ompl_plugin SYSTEM PRIVATE ${OMPL_INCLUDE_DIRS})
# OMPL keeps weak pointers to our objects until the process ends, and their code must outlast them.
target_link_options(ompl_plugin PRIVATE LINKER:-z,nodelete)
