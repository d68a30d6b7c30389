vernier_plugin_library(grid_route regions.cpp route.cpp)
