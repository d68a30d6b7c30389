find_package(yaml-cpp REQUIRED)
vernier_shipped_plugin(ros_map plugin.cpp metadata.cpp occupancy.cpp LINK vernier_image yaml-cpp)
