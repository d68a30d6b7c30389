# These build other projects against this one, which a sanitizer build cannot serve.
if(VERNIER_TEST_SPEC)
  return()
endif()

# vernier_install_test(NAME SCRIPT ARGUMENTS...)
function(vernier_install_test name script)
  add_test(NAME "install: ${name}"
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} ${ARGN})
  set_tests_properties("install: ${name}" PROPERTIES COST 100 TIMEOUT 1800 SKIP_REGULAR_EXPRESSION "skipped: ")
endfunction()

foreach(name scaffold package fetch pip)
  vernier_install_test(${name} ${name})
endforeach()
vernier_install_test("release 1.0.0" release b3baf28)
vernier_install_test("release 1.1.0" release 781438b)
