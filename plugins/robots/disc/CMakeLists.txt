vernier_shipped_plugin(disc plugin.cpp)
