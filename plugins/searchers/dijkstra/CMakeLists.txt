find_package(Boost CONFIG REQUIRED)
vernier_shipped_plugin(dijkstra plugin.cpp dijkstra.cpp LINK Boost::headers)
