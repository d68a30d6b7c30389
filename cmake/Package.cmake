# The CMake package, the pkg-config files and the .deb. Nothing in them names the prefix, so an
# installation can be moved.

include(CMakePackageConfigHelpers)

# The build tree gets the package too, so that plugins can be built without installing.
set(staging ${PROJECT_BINARY_DIR}/lib/cmake/vernier)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vernier)
write_basic_package_version_file(${staging}/vernierConfigVersion.cmake COMPATIBILITY SameMajorVersion)
foreach(file vernierConfig.cmake VernierPlugin.cmake exports.map)
  configure_file(sdk/cmake/${file} ${staging}/${file} COPYONLY)
  install(FILES sdk/cmake/${file} DESTINATION ${package_dir})
endforeach()
install(FILES ${staging}/vernierConfigVersion.cmake DESTINATION ${package_dir})
install(EXPORT vernier NAMESPACE vernier:: FILE vernierTargets.cmake DESTINATION ${package_dir})
export(EXPORT vernier NAMESPACE vernier:: FILE ${staging}/vernierTargets.cmake)

cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
           BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig OUTPUT_VARIABLE to_include)
function(vernier_pkg_config name description libs)
  file(CONFIGURE OUTPUT ${name}.pc @ONLY CONTENT [[
includedir=${pcfiledir}/@to_include@
libdir=${pcfiledir}/..

Name: @name@
Description: @description@
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: @libs@
]])
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
vernier_pkg_config(vernier-sdk "Headers for Vernier plugins, in C or C++20" "")
if(VERNIER_SDK_ONLY)
  return()
endif()
vernier_pkg_config(vernier "Path and motion planning inside a C++20 program" [[-L${libdir} -lvernier]])

install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/vernier
        PATTERN build EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CHANGELOG.md TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Vernier maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.25), g++")
  if(VERNIER_WITH_PYTHON)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3, python3-numpy, libpython${VERNIER_PYTHON_VERSION}")
  endif()
  include(CPack)
endif()
