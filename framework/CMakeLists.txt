find_package(Boost REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(yaml-cpp REQUIRED)

# Adds the sources of some folders to a target, to be compiled as one unit.
function(vernier_add_unit target unit)
  list(TRANSFORM ARGN REPLACE ".+" "\\0/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# libvernier: all that a program needs in order to plan.
add_library(vernier_framework SHARED)
add_library(vernier::framework ALIAS vernier_framework)
vernier_own_target(vernier_framework)
vernier_add_unit(vernier_framework input src/io src/config)
vernier_add_unit(vernier_framework loader src/loader)
vernier_add_unit(vernier_framework run src/run src/drive)
set_target_properties(vernier_framework PROPERTIES
  OUTPUT_NAME vernier
  EXPORT_NAME framework
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  VISIBILITY_INLINES_HIDDEN ON
  LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR})
target_include_directories(vernier_framework PRIVATE src PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(vernier_framework PRIVATE
  BOOST_DLL_USE_STD_FS VERNIER_PLUGIN_SUBDIR="${VERNIER_PLUGIN_SUBDIR}")
target_compile_options(vernier_framework PRIVATE -fno-semantic-interposition)
target_link_libraries(vernier_framework PUBLIC vernier::sdk PRIVATE
  "$<BUILD_INTERFACE:Boost::headers;fmt::fmt;tomlplusplus::tomlplusplus;yaml-cpp;Threads::Threads>"
  ${CMAKE_DL_LIBS})

# The headers under src/ are for the program and the tests. They are not installed.
add_library(vernier_internals INTERFACE)
target_include_directories(vernier_internals INTERFACE src)
target_link_libraries(vernier_internals INTERFACE vernier::framework fmt::fmt)

find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)

# What the program adds: query files, pictures, workers and the commands.
add_library(vernier_tools STATIC)
vernier_own_target(vernier_tools)
vernier_add_unit(vernier_tools queries src/queries)
vernier_add_unit(vernier_tools output src/output src/picture)
vernier_add_unit(vernier_tools bench src/bench src/report)
vernier_add_unit(vernier_tools verify src/verify)
vernier_add_unit(vernier_tools commands src/cli src/isolate)
target_compile_definitions(vernier_tools PUBLIC VERNIER_VERSION="${PROJECT_VERSION}")
target_link_libraries(vernier_tools PUBLIC vernier_internals PRIVATE
  Boost::headers nlohmann_json::nlohmann_json yaml-cpp PkgConfig::cairo ${CMAKE_DL_LIBS})

find_path(VERNIER_THREE_JS build/three.min.js PATHS /usr/share/javascript/three REQUIRED
          DOC "The folder of three.js r111 or near it")
include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
vernier_name_files(assets ${CMAKE_CURRENT_SOURCE_DIR}/assets *)
vernier_name_files(templates ${PROJECT_SOURCE_DIR}/sdk templates/*)
vernier_embed(vernier_tools ${assets} ${templates}
  three.min.js=${VERNIER_THREE_JS}/build/three.min.js
  OrbitControls.js=${VERNIER_THREE_JS}/examples/js/controls/OrbitControls.js)

add_executable(vernier src/main.cpp)
add_executable(vernier::vernier ALIAS vernier)
vernier_own_target(vernier)
set_target_properties(vernier PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
# Parsing arguments takes no time, and optimising CLI11 takes long.
target_compile_options(vernier PRIVATE -O0)
target_link_libraries(vernier PRIVATE vernier_tools CLI11::CLI11)

cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
           OUTPUT_VARIABLE bin_to_lib)
set_target_properties(vernier PROPERTIES INSTALL_RPATH $ORIGIN/${bin_to_lib})
install(TARGETS vernier vernier_framework EXPORT vernier)
install(DIRECTORY include/ TYPE INCLUDE)
