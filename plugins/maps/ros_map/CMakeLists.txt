vernier_shipped_plugin(ros_map plugin.cpp LINK vernier_occupancy)
