find_package(tomlplusplus REQUIRED)
pkg_check_modules(zip REQUIRED IMPORTED_TARGET GLOBAL libzip)

# The library's code with its internal headers, which the program and the tests link directly.
add_library(vernier_core STATIC)
vernier_own_target(vernier_core)
vernier_add_unit(vernier_core input io config)
vernier_add_unit(vernier_core loader loader)
vernier_add_unit(vernier_core query query)
vernier_add_unit(vernier_core worlds world grid_world scene_world)
vernier_add_unit(vernier_core output output record)
vernier_add_unit(vernier_core run run job drive api)
# nlohmann/json is slow to compile, so the files that use it share a unit.
set_source_files_properties(config/json.cpp record/record_writer.cpp PROPERTIES UNITY_GROUP query)
vernier_optimise_lightly(input output)
set_target_properties(vernier_core PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(vernier_core PUBLIC . ../include)
target_compile_definitions(vernier_core PUBLIC VERNIER_VERSION="${PROJECT_VERSION}" PRIVATE
  BOOST_DLL_USE_STD_FS VERNIER_PLUGIN_SUBDIR="${VERNIER_PLUGIN_SUBDIR}" VERNIER_BIN_TO_LIB="${bin_to_lib}")
target_compile_options(vernier_core PRIVATE -fno-semantic-interposition)
target_link_libraries(vernier_core PUBLIC vernier::sdk vernier_markup fmt::fmt nlohmann_json::nlohmann_json PRIVATE
  vernier_yaml Boost::headers tomlplusplus::tomlplusplus PkgConfig::zip
  Threads::Threads ${CMAKE_DL_LIBS})
vernier_use_precompiled(vernier_core)

# libvernier: the same code, of which only the public API is exported.
file(CONFIGURE OUTPUT no_code.c CONTENT "typedef int vernier_no_code;\n")
add_library(vernier_framework SHARED ${CMAKE_CURRENT_BINARY_DIR}/no_code.c)
add_library(vernier::framework ALIAS vernier_framework)
set_target_properties(vernier_framework PROPERTIES
  OUTPUT_NAME vernier
  EXPORT_NAME framework
  VERSION ${PROJECT_VERSION}
  # The API's structs grow in minor versions, so a program must be compiled again for one.
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(vernier_framework INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/../include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(vernier_framework PUBLIC vernier::sdk PRIVATE
  $<BUILD_INTERFACE:$<LINK_LIBRARY:WHOLE_ARCHIVE,vernier_core>>)
target_link_options(vernier_framework PRIVATE
  LINKER:--as-needed "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
