vernier_plugin_library(paths mending.cpp shortener.cpp)
