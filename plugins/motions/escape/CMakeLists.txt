vernier_shipped_plugin(escape plugin.cpp escape.cpp)
