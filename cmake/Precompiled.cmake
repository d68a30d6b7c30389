# Precompiles the headers that most files use, in a Release build. Without optimisation, GCC 12
# cannot compile Highway's intrinsics after a precompiled header.
#
# CMake's own precompiled headers would make ccache miss in every new build folder. Here the compiled
# form lies beside a plain header, where the compiler looks for it by itself. With GCC, ccache sees
# only the plain header. `./dev lint` forces no header, so it shows any include that a file lacks.

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang)$" OR NOT CMAKE_BUILD_TYPE STREQUAL Release)
  function(vernier_use_precompiled target)
  endfunction()
  return()
endif()

# The header holds precompiled.hpp and one header of the SDK. A class gets its visibility when it is
# parsed, so that must match too.
function(vernier_precompile name visibility sdk_header)
  set(header ${PROJECT_BINARY_DIR}/precompiled/${name}/precompiled.hpp)
  file(CONFIGURE OUTPUT ${header} CONTENT "#include \"cmake/precompiled.hpp\"\n#include <${sdk_header}>\n")
  set(target vernier_precompiled_${name})
  add_custom_target(${target})
  # A build that ccache will serve has no use for the compiled form.
  if(CMAKE_DISABLE_PRECOMPILE_HEADERS)
    file(REMOVE ${header}.gch)
    return()
  endif()

  set_source_files_properties(${header} PROPERTIES LANGUAGE CXX)
  add_library(${target}_object OBJECT EXCLUDE_FROM_ALL ${header})
  vernier_own_target(${target}_object)
  set_target_properties(${target}_object PROPERTIES
    EXPORT_COMPILE_COMMANDS OFF CXX_COMPILER_LAUNCHER ""
    CXX_VISIBILITY_PRESET ${visibility} VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target}_object PRIVATE -xc++-header
    "$<$<CXX_COMPILER_ID:Clang>:-fpch-instantiate-templates;SHELL:-Xclang -fno-pch-timestamp>")
  target_link_libraries(${target}_object PRIVATE vernier::sdk fmt::fmt)
  add_custom_command(OUTPUT ${header}.gch
    COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_OBJECTS:${target}_object> ${header}.gch
    DEPENDS ${target}_object $<TARGET_OBJECTS:${target}_object>)
  target_sources(${target} PRIVATE ${header}.gch)
endfunction()

vernier_precompile(host default vernier/vernier.hpp)
vernier_precompile(plugin hidden vernier/vernier.hpp)
# GCC instantiates the templates that a precompiled header uses anew in each file. For the whole SDK
# that takes a second, which the plugins' libraries can mostly do without.
vernier_precompile(library hidden vernier/grid.hpp)

# The target must link the SDK and fmt, and have its visibility set.
function(vernier_use_precompiled target)
  get_target_property(visibility ${target} CXX_VISIBILITY_PRESET)
  get_target_property(type ${target} TYPE)
  if(NOT visibility STREQUAL hidden)
    set(name host)
  elseif(type STREQUAL STATIC_LIBRARY)
    set(name library)
  else()
    set(name plugin)
  endif()
  set(folder ${PROJECT_BINARY_DIR}/precompiled/${name})
  add_dependencies(${target} vernier_precompiled_${name})
  set_target_properties(${target} PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
  # The compiled form suits only -fPIC, and CMake would give a program -fPIE.
  target_compile_options(${target} PRIVATE -fPIC)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_include_directories(${target} PRIVATE ${folder})
    target_compile_options(${target} PRIVATE -fpch-deps "SHELL:-include precompiled.hpp")
  else()
    target_compile_options(${target} PRIVATE "SHELL:-include \"${folder}/precompiled.hpp\"")
  endif()
endfunction()
