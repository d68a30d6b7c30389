# Adds the sources of some folders to a target, to be compiled as one unit.
function(vernier_add_unit target unit)
  list(TRANSFORM ARGN REPLACE ".+" "\\0/*.cpp")
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
endfunction()

include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
find_package(Boost CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR}
           OUTPUT_VARIABLE bin_to_lib)

add_subdirectory(library)
add_subdirectory(views)
add_subdirectory(program)

# Plugins are loaded at run time, so nothing else would make a project that takes Vernier in build
# them with its own target.
if(NOT PROJECT_IS_TOP_LEVEL)
  add_dependencies(vernier_framework vernier_plugins)
  add_dependencies(vernier vernier_plugins)
endif()

install(TARGETS vernier vernier_framework EXPORT vernier)
install(DIRECTORY include/ TYPE INCLUDE)
