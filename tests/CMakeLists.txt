find_package(Catch2 REQUIRED)
include(Catch)

set(VERNIER_TEST_SPEC "" CACHE STRING "The Catch2 tests to register, such as ~[slow]")

add_library(vernier_test_support STATIC support/support.cpp support/plugins.cpp)
vernier_own_target(vernier_test_support)
target_include_directories(vernier_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(vernier_test_support PUBLIC vernier_core)
target_compile_definitions(vernier_test_support PRIVATE
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
vernier_use_precompiled(vernier_test_support)

# All that the tests need, without the benchmarks.
add_custom_target(vernier_tests)
add_dependencies(vernier_tests vernier vernier_plugins)

# vernier_tests(AREA SOURCES... [LINK ...]): the program test_AREA.
# Tags: [data] needs VERNIER_DATA, [slow] stays out of sanitizer runs, [threads] runs under
# ThreadSanitizer, and [.] runs only when asked for by name.
function(vernier_tests area)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
  add_executable(test_${area} ${arg_UNPARSED_ARGUMENTS})
  vernier_own_target(test_${area})
  # Assertions are slow to optimise, and the code under test is in other targets. At this level
  # GCC 12 gives false warnings inside <regex>.
  target_compile_options(test_${area} PRIVATE -Og $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  set_target_properties(test_${area} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
  target_link_libraries(test_${area} PRIVATE vernier_test_support Catch2::Catch2WithMain ${arg_LINK})
  vernier_use_precompiled(test_${area})
  add_dependencies(vernier_tests test_${area})
  catch_discover_tests(test_${area} TEST_SPEC ${VERNIER_TEST_SPEC} TEST_PREFIX "${area}: "
                       PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: ")
endfunction()

# vernier_benchmark(NAME SOURCES... [LINK ...]): the program bench_NAME, for `./dev bench NAME`.
function(vernier_benchmark name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LINK)
  add_executable(bench_${name} ${arg_UNPARSED_ARGUMENTS})
  vernier_own_target(bench_${name})
  set_target_properties(bench_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${VERNIER_BINARY_DIR})
  target_link_libraries(bench_${name} PRIVATE vernier_test_support ${arg_LINK})
  vernier_use_precompiled(bench_${name})
endfunction()

vernier_add_folders(*)
vernier_add_folders(benchmarks/*)
