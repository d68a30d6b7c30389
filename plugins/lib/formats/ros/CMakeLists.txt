find_package(yaml-cpp REQUIRED)
vernier_plugin_library(message geometry.cpp message.cpp LINK yaml-cpp)
vernier_optimise_lightly(vernier_message)
