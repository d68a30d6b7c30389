vernier_shipped_plugin(blend plugin.cpp corner.cpp transition.cpp)
