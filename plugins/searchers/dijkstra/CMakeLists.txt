find_package(Boost REQUIRED)
vernier_shipped_plugin(dijkstra plugin.cpp dijkstra.cpp LINK Boost::headers)
