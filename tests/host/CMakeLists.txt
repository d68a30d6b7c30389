vernier_tests(host
  authors_test.cpp bench_test.cpp cli_test.cpp command_line_test.cpp config_test.cpp drive_test.cpp jobs_test.cpp
  embedding_test.cpp files_test.cpp isolate_test.cpp
  loading_test.cpp output_test.cpp pages_test.cpp pitfalls_test.cpp queries_test.cpp stages_test.cpp
  verify_test.cpp
  LINK vernier_tools)
target_compile_definitions(test_host PRIVATE
  WITH_ARMS=$<BOOL:${VERNIER_WITH_ARMS}> WITH_OMPL=$<BOOL:${VERNIER_WITH_OMPL}>)
add_dependencies(test_host vernier_fixtures vernier_framework)
