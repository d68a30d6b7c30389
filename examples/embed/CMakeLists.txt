cmake_minimum_required(VERSION 3.25)
project(embed CXX)

set(VERNIER_GIT "" CACHE STRING "A git URL to fetch Vernier from, instead of using an installed one")
if(VERNIER_GIT)
  include(FetchContent)
  FetchContent_Declare(vernier GIT_REPOSITORY ${VERNIER_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(vernier)
else()
  find_package(vernier 1 REQUIRED)
endif()

add_executable(embed main.cpp)
target_link_libraries(embed PRIVATE vernier::framework)
