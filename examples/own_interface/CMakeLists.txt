cmake_minimum_required(VERSION 3.25)
project(own_interface CXX)
find_package(vernier 1.1 REQUIRED)
vernier_add_plugin(direct direct.cpp)
vernier_add_plugin(likeliest likeliest.cpp)

enable_testing()
add_test(NAME run COMMAND vernier::vernier plan ${PROJECT_SOURCE_DIR}/config.toml
                          --set plugin_path=${PROJECT_BINARY_DIR})
