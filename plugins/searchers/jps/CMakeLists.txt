vernier_plugin_library(jps bit_grid.cpp jump_graph.cpp jump_search.cpp scan.cpp)
vernier_shipped_plugin(jps plugin.cpp LINK vernier_jps)
