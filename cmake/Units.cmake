# Unity builds. These follow CMake's properties UNITY_BUILD, UNITY_GROUP and
# SKIP_UNITY_BUILD_INCLUSION, but do not use its unity files. Those name their sources by absolute
# paths, so ccache could not serve one checkout from the build of another without preprocessing.

# Replaces the C++ sources of a target by one file for each group, which includes them.
function(vernier_join_sources target)
  get_target_property(is_wanted ${target} UNITY_BUILD)
  if(NOT is_wanted)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  set(compiled "")
  set(groups "")
  foreach(source IN LISTS sources)
    get_source_file_property(is_skipped ${source} SKIP_UNITY_BUILD_INCLUSION)
    if(is_skipped OR NOT source MATCHES "\\.cpp$")
      list(APPEND compiled ${source})
      continue()
    endif()
    get_source_file_property(group ${source} UNITY_GROUP)
    if(NOT group)
      set(group ${target})
    endif()
    list(APPEND groups ${group})
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(APPEND includes_of_${group} "#include \"${source}\"\n")
  endforeach()

  list(REMOVE_DUPLICATES groups)
  foreach(group IN LISTS groups)
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/unit_${group}.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "${includes_of_${group}}")
    list(APPEND compiled ${unit})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF SOURCES "${compiled}")
  target_compile_options(${target} PRIVATE "SHELL:-iquote \"${PROJECT_SOURCE_DIR}\"")
endfunction()

# Makes a target compile as one unit, once its folder has given it all of its sources.
function(vernier_unity_build target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  cmake_language(EVAL CODE "cmake_language(DEFER CALL vernier_join_sources ${target})")
endfunction()
