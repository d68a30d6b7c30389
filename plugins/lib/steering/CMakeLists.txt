vernier_plugin_library(steering curve.cpp steering.cpp)
