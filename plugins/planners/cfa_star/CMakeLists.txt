find_package(Boost CONFIG REQUIRED)
vernier_shipped_plugin(cfa_star
  plugin.cpp block_components.cpp block_map.cpp coarse_to_fine.cpp component_graph.cpp
  component_level.cpp contrast.cpp corridor.cpp cost_check.cpp landmarks.cpp
  LINK vernier_grid_route Boost::headers)
