vernier_plugin_library(paths shortener.cpp)
