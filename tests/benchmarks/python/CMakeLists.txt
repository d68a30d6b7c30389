if(NOT VERNIER_WITH_PYTHON)
  return()
endif()

file(CONFIGURE OUTPUT ${VERNIER_BINARY_DIR}/bench_python @ONLY CONTENT [[
#!/bin/sh
PYTHONPATH='@PROJECT_BINARY_DIR@/python' exec '@Python_EXECUTABLE@' '@CMAKE_CURRENT_SOURCE_DIR@/main.py' "$@"
]])
file(CHMOD ${VERNIER_BINARY_DIR}/bench_python PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
add_custom_target(bench_python)
