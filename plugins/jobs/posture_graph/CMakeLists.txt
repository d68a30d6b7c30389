find_package(Boost CONFIG REQUIRED)
vernier_shipped_plugin(posture_graph plugin.cpp graph.cpp postures.cpp search.cpp step_model.cpp
  LINK vernier_tracking Boost::headers)
