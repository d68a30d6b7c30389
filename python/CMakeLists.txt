# Debian's Python is the one that has NumPy from Debian's package.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the package for")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)
set(Python_EXECUTABLE ${Python_EXECUTABLE} PARENT_SCOPE)
set(VERNIER_PYTHON_VERSION ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR} PARENT_SCOPE)
set(VERNIER_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python package is installed, under the prefix")

set(built_package ${PROJECT_BINARY_DIR}/python/vernier)
set(installed_package ${VERNIER_INSTALL_PYTHONDIR}/vernier)
cmake_path(GET VERNIER_PLUGIN_SUBDIR PARENT_PATH module_folder)
set(installed_modules ${CMAKE_INSTALL_LIBDIR}/${module_folder})

# Sets VARIABLE to the path from one folder under the prefix to another, so that the whole can be moved.
function(vernier_relative_path variable from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE)
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} NORMALIZE)
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from})
  set(${variable} ${to} PARENT_SCOPE)
endfunction()

# The package's own files. Those in the build folder are links, so an edit needs no build.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/vernier
     vernier/*.py vernier/*.pyi vernier/py.typed)
file(MAKE_DIRECTORY ${built_package})
foreach(script IN LISTS scripts)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/vernier/${script} ${built_package}/${script} SYMBOLIC)
  install(FILES vernier/${script} DESTINATION ${installed_package})
endforeach()

# layout.txt leads from the package to the program.
vernier_relative_path(to_program ${installed_package} ${CMAKE_INSTALL_BINDIR}/vernier)
file(CONFIGURE OUTPUT installed/layout.txt CONTENT "${to_program}\n")
file(CONFIGURE OUTPUT ${built_package}/layout.txt CONTENT "../../bin/vernier\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/installed/layout.txt DESTINATION ${installed_package})

file(GLOB binding CONFIGURE_DEPENDS binding/*.cpp)
vernier_relative_path(to_libraries ${installed_package} ${CMAKE_INSTALL_LIBDIR})
Python_add_library(python_core MODULE WITH_SOABI ${binding})
vernier_own_target(python_core)
set_target_properties(python_core PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${built_package} INSTALL_RPATH "$ORIGIN/${to_libraries}"
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
vernier_optimise_lightly(python_core)
target_compile_definitions(python_core PRIVATE VERNIER_VERSION="${PROJECT_VERSION}")
target_link_libraries(python_core PRIVATE vernier::framework fmt::fmt pybind11::headers)
# The package must get its own libvernier, even if LD_LIBRARY_PATH leads to another.
target_link_options(python_core PRIVATE LINKER:--disable-new-dtags)
vernier_use_precompiled(python_core)
install(TARGETS python_core DESTINATION ${installed_package})

# What the host loads for a plugin in a .py file.
execute_process(COMMAND ${Python_EXECUTABLE} -c "import sysconfig; print(sysconfig.get_config_var('LDVERSION'))"
                OUTPUT_VARIABLE library_version OUTPUT_STRIP_TRAILING_WHITESPACE)
vernier_relative_path(to_packages ${installed_modules} ${VERNIER_INSTALL_PYTHONDIR})
Python_add_library(python_loader MODULE loader/loader.cpp)
vernier_own_target(python_loader)
set_target_properties(python_loader PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${VERNIER_LIBRARY_DIR}/${module_folder} CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(python_loader PRIVATE
  PYTHON_LIBRARY="libpython${library_version}.so.1.0" PYTHON_PROGRAM="${Python_EXECUTABLE}"
  TO_PACKAGES="${to_packages}")
target_link_libraries(python_loader PRIVATE vernier::sdk ${CMAKE_DL_LIBS})
# It calls Python only once it has loaded Python's library, so its calls must be bound lazily.
target_compile_options(python_loader PRIVATE -fplt)
target_link_options(python_loader PRIVATE LINKER:-z,lazy)
install(TARGETS python_loader DESTINATION ${installed_modules})

add_dependencies(vernier_plugins python_core python_loader)
