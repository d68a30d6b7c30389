# Plumbing that both the host and the shipped plugins need. It is not installed, so unlike the SDK it
# may change in any release.
find_package(yaml-cpp REQUIRED)

add_library(vernier_text INTERFACE)
target_include_directories(vernier_text INTERFACE .)

vernier_plugin_library(yaml yaml/features.cpp yaml/node.cpp yaml/parse.cpp LINK yaml-cpp)
