# An interpreter cannot load a module that was built with a sanitizer.
if(NOT VERNIER_WITH_PYTHON OR VERNIER_TEST_SPEC)
  return()
endif()

set(numpy_2 bash ${CMAKE_CURRENT_SOURCE_DIR}/with_numpy_2.sh
            ${PROJECT_BINARY_DIR}/numpy_2_for_${VERNIER_PYTHON_VERSION} ${VERNIER_PYTHON_VERSION})

# Each file runs under the build's own Python. Those that pass arrays also run under NumPy 2.
foreach(name arms arrays authors docs grids misuse plugins records schema)
  set(pytest -B -m pytest -q -p no:cacheprovider test_${name}.py)
  set(tests "python: ${name}")
  add_test(NAME "python: ${name}" COMMAND ${Python_EXECUTABLE} ${pytest})
  if(NOT name MATCHES "records|schema")
    list(APPEND tests "python: ${name}, NumPy 2")
    add_test(NAME "python: ${name}, NumPy 2" COMMAND ${numpy_2} ${pytest})
    set_tests_properties("python: ${name}, NumPy 2" PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped: ")
  endif()
  set_tests_properties(${tests} PROPERTIES
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    ENVIRONMENT_MODIFICATION "PYTHONPATH=set:${PROJECT_BINARY_DIR}/python;PATH=path_list_prepend:${VERNIER_BINARY_DIR}")
endforeach()
