find_package(Boost REQUIRED)
vernier_shipped_plugin(cfa_star
  plugin.cpp block_map.cpp block_survey.cpp coarse_to_fine.cpp contrast.cpp corridor.cpp
  cost_check.cpp landmarks.cpp piece_graph.cpp piece_level.cpp
  LINK vernier_grid_route Boost::headers)
