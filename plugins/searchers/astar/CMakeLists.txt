vernier_plugin_library(astar graph_astar.cpp grid_astar.cpp)
vernier_shipped_plugin(astar plugin.cpp LINK vernier_astar)
