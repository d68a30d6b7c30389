option(VERNIER_FUZZ "Link the fuzz targets with libFuzzer" OFF)

add_library(fuzz_targets STATIC targets.cpp entry.cpp)
vernier_own_target(fuzz_targets)
target_link_libraries(fuzz_targets PUBLIC vernier_test_support vernier_tools PRIVATE PkgConfig::zip)
target_compile_definitions(fuzz_targets PRIVATE
  WITH_ARMS=$<BOOL:${VERNIER_WITH_ARMS}> WITH_RASTER=$<BOOL:${VERNIER_WITH_RASTER}>
  WITH_OCTOMAP=$<BOOL:${VERNIER_WITH_OCTOMAP}>)
vernier_use_precompiled(fuzz_targets)

vernier_tests(fuzz corpus_test.cpp LINK fuzz_targets)
target_compile_definitions(test_fuzz PRIVATE WITH_STB=$<BOOL:${VERNIER_WITH_STB}>)

if(VERNIER_FUZZ)
  add_executable(fuzz targets.hpp)
  set_target_properties(fuzz PROPERTIES LINKER_LANGUAGE CXX RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
  target_link_libraries(fuzz PRIVATE fuzz_targets)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
