# Precompiles precompiled.hpp for the project's own targets, in a Release build with GCC. Without
# optimisation, GCC 12 cannot compile Highway's intrinsics after a precompiled header.
#
# CMake's own precompiled headers would make ccache miss in every new build folder. Here the compiled
# form lies beside a copy of the header on the include path, where only GCC looks for it. ccache
# reads the plain header, and so does GCC if the compiled form does not suit its flags.
# Other builds get no forced header, so they show any include that a file lacks.

if(NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU OR NOT CMAKE_BUILD_TYPE STREQUAL Release)
  function(vernier_use_precompiled target)
  endfunction()
  return()
endif()

# A class gets its visibility when it is parsed, so plugins and the host each need their own form.
foreach(visibility default hidden)
  set(header ${PROJECT_BINARY_DIR}/precompiled/${visibility}/precompiled.hpp)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/precompiled.hpp ${header} COPYONLY)
  set_source_files_properties(${header} PROPERTIES LANGUAGE CXX)
  set(target vernier_precompiled_${visibility})
  add_library(${target}_object OBJECT EXCLUDE_FROM_ALL ${header})
  vernier_own_target(${target}_object)
  set_target_properties(${target}_object PROPERTIES
    UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF CXX_COMPILER_LAUNCHER ""
    CXX_VISIBILITY_PRESET ${visibility} VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target}_object PRIVATE -xc++-header)
  target_link_libraries(${target}_object PRIVATE vernier::sdk fmt::fmt)
  add_custom_command(OUTPUT ${header}.gch
    COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_OBJECTS:${target}_object> ${header}.gch
    DEPENDS ${target}_object $<TARGET_OBJECTS:${target}_object>)
  add_custom_target(${target} DEPENDS ${header}.gch)
endforeach()

# The target must link the SDK and fmt, and have its visibility set.
function(vernier_use_precompiled target)
  get_target_property(visibility ${target} CXX_VISIBILITY_PRESET)
  if(NOT visibility)
    set(visibility default)
  endif()
  add_dependencies(${target} vernier_precompiled_${visibility})
  target_include_directories(${target} PRIVATE ${vernier_BINARY_DIR}/precompiled/${visibility})
  # The compiled form suits only -fPIC, and CMake would give a program -fPIE.
  target_compile_options(${target} PRIVATE -fPIC -fpch-deps "SHELL:-include precompiled.hpp")
endfunction()
