vernier_plugin_library(grid_route reach_guard.cpp route.cpp)
