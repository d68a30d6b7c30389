vernier_shipped_plugin(astar plugin.cpp graph_astar.cpp LINK vernier_grid_astar)
