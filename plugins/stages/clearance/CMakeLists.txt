vernier_shipped_plugin(clearance plugin.cpp detour.cpp gauge.cpp pusher.cpp requirement.cpp)
