# These build other projects against this one, which a sanitizer build cannot serve.
if(VERNIER_TEST_SPEC)
  return()
endif()
foreach(name scaffold package fetch release pip)
  add_test(NAME "install: ${name}"
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties("install: ${name}" PROPERTIES COST 100 TIMEOUT 1800 SKIP_REGULAR_EXPRESSION "skipped: ")
endforeach()
