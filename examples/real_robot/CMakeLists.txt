# Against an installed Vernier: cmake -S . -B build && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(real_robot LANGUAGES CXX)

find_package(vernier REQUIRED)
add_executable(real_robot main.cpp)
target_link_libraries(real_robot PRIVATE vernier::framework)
