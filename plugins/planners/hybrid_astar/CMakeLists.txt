vernier_shipped_plugin(hybrid_astar
  plugin.cpp coarse_grid.cpp estimate.cpp floor.cpp search.cpp smoothing.cpp tree.cpp
  LINK vernier_steering)
