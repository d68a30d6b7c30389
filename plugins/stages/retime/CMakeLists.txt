find_package(yaml-cpp REQUIRED)
vernier_shipped_plugin(retime plugin.cpp limits.cpp timing.cpp LINK yaml-cpp)
