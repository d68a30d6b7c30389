vernier_shipped_plugin(resample plugin.cpp)
