vernier_plugin_library(lazy_grid
  forest.cpp frontier.cpp hands.cpp lattice.cpp paper_search.cpp path_tree.cpp planes.cpp ray_aimer.cpp
  ray_search.cpp)
vernier_shipped_plugin(lazy_grid plugin.cpp LINK vernier_lazy_grid)
