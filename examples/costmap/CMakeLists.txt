# Against an installed Vernier: cmake -S . -B build && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(costmap LANGUAGES CXX)

find_package(vernier REQUIRED)
add_executable(costmap main.cpp)
target_link_libraries(costmap PRIVATE vernier::framework)
