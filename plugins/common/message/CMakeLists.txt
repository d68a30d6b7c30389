find_package(yaml-cpp REQUIRED)
vernier_plugin_library(message message.cpp LINK yaml-cpp)
