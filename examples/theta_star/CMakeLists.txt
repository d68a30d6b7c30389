cmake_minimum_required(VERSION 3.25)
project(theta_star CXX)
find_package(vernier 1 REQUIRED)
vernier_add_plugin(theta_star plugin.cpp)

enable_testing()
add_test(NAME verify COMMAND vernier::vernier verify $<TARGET_FILE:theta_star>)
