vernier_shipped_plugin(dstar_lite plugin.cpp dstar_lite.cpp)
