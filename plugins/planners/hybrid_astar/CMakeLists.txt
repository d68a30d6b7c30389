vernier_shipped_plugin(hybrid_astar
  plugin.cpp coarse_grid.cpp estimate.cpp floor.cpp polish.cpp search.cpp smoothing.cpp tree.cpp
  workspace.cpp LINK vernier_inflation vernier_steering)
