vernier_shipped_plugin(fallback plugin.cpp)
