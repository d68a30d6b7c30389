vernier_shipped_plugin(clearance plugin.cpp gauge.cpp pusher.cpp requirement.cpp)
