vernier_plugin_library(lazy_grid
  paper_search.cpp path_tree.cpp planes.cpp)
vernier_shipped_plugin(lazy_grid plugin.cpp LINK vernier_lazy_grid)
