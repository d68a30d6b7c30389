# Plumbing that both the host and the shipped plugins need. It is not installed, so unlike the SDK it
# may change in any release.
find_package(yaml-cpp REQUIRED)
find_package(Boost CONFIG REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)

add_library(vernier_text INTERFACE)
target_include_directories(vernier_text INTERFACE .)

vernier_plugin_library(markup text/encoding.cpp text/escape.cpp text/json.cpp
  LINK Boost::headers ICU::uc nlohmann_json::nlohmann_json)
vernier_plugin_library(yaml yaml/features.cpp yaml/node.cpp yaml/parse.cpp LINK yaml-cpp)
