if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(yaml-cpp REQUIRED)
vernier_shipped_plugin(scene plugin.cpp message.cpp moveit_scene.cpp LINK vernier_models yaml-cpp)
