# An interpreter cannot load a module that was built with a sanitizer.
if(NOT VERNIER_WITH_PYTHON OR VERNIER_TEST_SPEC)
  return()
endif()

foreach(name arms docs grids misuse plugins)
  add_test(NAME "python: ${name}" WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
           COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider test_${name}.py)
  set_tests_properties("python: ${name}" PROPERTIES ENVIRONMENT_MODIFICATION
    "PYTHONPATH=set:${PROJECT_BINARY_DIR}/python;PATH=path_list_prepend:${VERNIER_BINARY_DIR}")
endforeach()
