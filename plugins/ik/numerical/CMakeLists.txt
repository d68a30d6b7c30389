if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(Eigen3 REQUIRED)
vernier_shipped_plugin(numerical plugin.cpp descent.cpp joint_tree.cpp LINK Eigen3::Eigen)
