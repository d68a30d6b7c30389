vernier_plugin_library(csv table.cpp)
