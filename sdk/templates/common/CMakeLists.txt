cmake_minimum_required(VERSION 3.25)
project(@NAME@ CXX)
find_package(vernier 1 REQUIRED)
vernier_add_plugin(@NAME@ plugin.cpp)

enable_testing()
set(config ${PROJECT_SOURCE_DIR}/config.toml)
add_test(NAME verify COMMAND vernier::vernier verify $<TARGET_FILE:@NAME@> --config ${config})
add_test(NAME run COMMAND vernier::vernier @COMMAND@ ${config} --set plugin_path=${PROJECT_BINARY_DIR} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
