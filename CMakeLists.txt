cmake_minimum_required(VERSION 3.25)
project(vernier VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "A plugin framework for path and motion planning")

include(GNUInstallDirs)

option(VERNIER_SDK_ONLY "Provide only the SDK, which needs no other library" OFF)
option(VERNIER_WITH_ARMS "Build the urdf, scene and fcl plugins" ON)
option(VERNIER_WITH_RASTER "Build the raster plugin" ON)
option(VERNIER_WITH_OMPL "Build the ompl plugin" ON)
option(VERNIER_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(VERNIER_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

add_subdirectory(sdk)
if(NOT VERNIER_SDK_ONLY)
  include(cmake/Targets.cmake)
  add_subdirectory(framework)
  add_subdirectory(plugins)
endif()
include(cmake/Package.cmake)
if(VERNIER_TESTS AND NOT VERNIER_SDK_ONLY)
  enable_testing()
  add_subdirectory(tests)
endif()
