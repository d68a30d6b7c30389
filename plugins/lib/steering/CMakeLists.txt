vernier_plugin_library(steering curve.cpp shortest_curves.cpp)
