# How the project's own targets are built.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The build tree has the layout of an installed one, so one rule finds the plugins in both.
set(VERNIER_PLUGIN_SUBDIR vernier/plugins)
set(VERNIER_BINARY_DIR ${PROJECT_BINARY_DIR}/bin)
set(VERNIER_LIBRARY_DIR ${PROJECT_BINARY_DIR}/lib)

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/Units.cmake)

# Each target compiles as one unit: the headers cost far more than the code. Names in anonymous
# namespaces must therefore differ across a target's files.
function(vernier_own_target target)
  vernier_unity_build(${target})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -fno-math-errno
                         $<$<BOOL:${VERNIER_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    # Clang 19 finds a deprecated call inside libstdc++ 12's stable_sort.
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
  elseif(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Below this many kilobytes GCC collects no garbage, which saves it a few percent of its time.
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=400000)
    if(CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
      # It warns of any call that returns a reference and is given a temporary string.
      target_compile_options(${target} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-Wno-dangling-reference>)
    endif()
  endif()
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${target} PRIVATE -O2)
  endif()
  target_link_options(${target} PRIVATE LINKER:--as-needed)
endfunction()

# Takes targets whose code is never hot, or the names of such units in this folder. -O1 compiles in
# three quarters of the time of -O2. A lower level would slow hot code too, since the linker keeps one
# copy of each inline function, such as std::string's. -Os cannot use the precompiled header.
function(vernier_optimise_lightly)
  set(option $<$<NOT:$<CONFIG:Debug>>:-O1>)
  foreach(name IN LISTS ARGN)
    if(TARGET ${name})
      target_compile_options(${name} PRIVATE ${option})
    else()
      set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/unit_${name}.cpp PROPERTIES
        COMPILE_OPTIONS ${option})
    endif()
  endforeach()
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/Precompiled.cmake)

# vernier_plugin_library(NAME SOURCES... [LINK ...]): a static library, vernier_NAME, for plugins and
# their tests. Its headers are included by their path under plugins/.
function(vernier_plugin_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
  add_library(vernier_${name} STATIC ${arg_UNPARSED_ARGUMENTS})
  vernier_own_target(vernier_${name})
  set_target_properties(vernier_${name} PROPERTIES
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(vernier_${name} PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
  target_link_libraries(vernier_${name} PUBLIC vernier::sdk vernier_text fmt::fmt ${arg_LINK})
  vernier_use_precompiled(vernier_${name})
endfunction()

# vernier_shipped_plugin(NAME SOURCES... [LINK ...]): the target NAME_plugin, which makes NAME.so.
function(vernier_shipped_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
  vernier_add_plugin(${name}_plugin ${arg_UNPARSED_ARGUMENTS})
  vernier_own_target(${name}_plugin)
  set_target_properties(${name}_plugin PROPERTIES
    OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR}/${VERNIER_PLUGIN_SUBDIR})
  target_include_directories(${name}_plugin PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
  target_link_libraries(${name}_plugin PRIVATE vernier_text fmt::fmt ${arg_LINK})
  # Each new pipeline would otherwise load the plugin and its libraries again.
  target_link_options(${name}_plugin PRIVATE LINKER:-z,nodelete)
  vernier_use_precompiled(${name}_plugin)
  add_dependencies(vernier_plugins ${name}_plugin)
  install(TARGETS ${name}_plugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/${VERNIER_PLUGIN_SUBDIR})
endfunction()

# vernier_plugin_module(NAME SOURCES... [LINK ...]): NAME.so, as common/loading/module.hpp explains.
function(vernier_plugin_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
  cmake_path(GET VERNIER_PLUGIN_SUBDIR PARENT_PATH folder)
  add_library(${name} MODULE ${arg_UNPARSED_ARGUMENTS})
  vernier_own_target(${name})
  set_target_properties(${name} PROPERTIES
    PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR}/${folder}
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
  target_link_libraries(${name} PRIVATE vernier::sdk vernier_text fmt::fmt ${arg_LINK})
  vernier_use_precompiled(${name})
  install(TARGETS ${name} DESTINATION ${CMAKE_INSTALL_LIBDIR}/${folder})
endfunction()

# Adds every folder that matches a pattern and holds a CMakeLists.txt.
function(vernier_add_folders pattern)
  file(GLOB lists CONFIGURE_DEPENDS ${pattern}/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()
