find_package(CLI11 REQUIRED)

# All of the program but main.cpp, so that the tests can link it.
add_library(vernier_tools STATIC)
vernier_own_target(vernier_tools)
vernier_add_unit(vernier_tools bench bench report)
vernier_add_unit(vernier_tools verify verify)
vernier_add_unit(vernier_tools commands cli isolate replay)
set_source_files_properties(cli/schema.cpp PROPERTIES UNITY_GROUP bench)
vernier_name_files(samples ${CMAKE_CURRENT_SOURCE_DIR}/verify samples/*)
vernier_name_files(templates ${PROJECT_SOURCE_DIR}/sdk templates/*)
vernier_embed(vernier_tools ${samples} ${templates}
  page.css=${PROJECT_SOURCE_DIR}/framework/views/assets/page.css
  query_schema.json=${CMAKE_CURRENT_SOURCE_DIR}/cli/query_schema.json)
target_include_directories(vernier_tools PUBLIC .)
target_link_libraries(vernier_tools PUBLIC vernier_core PRIVATE
  Boost::headers PkgConfig::zip nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
vernier_use_precompiled(vernier_tools)

add_executable(vernier main.cpp)
add_executable(vernier::vernier ALIAS vernier)
vernier_own_target(vernier)
set_target_properties(vernier PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
target_link_libraries(vernier PRIVATE vernier_tools CLI11::CLI11)
vernier_use_precompiled(vernier)

# Planning happens in the library and the plugins.
vernier_optimise_lightly(vernier vernier_tools)
