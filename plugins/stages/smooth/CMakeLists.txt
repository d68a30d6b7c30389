vernier_shipped_plugin(smooth plugin.cpp)
