vernier_plugin_library(steering bending.cpp body_cost.cpp curve.cpp shortest_curves.cpp)
