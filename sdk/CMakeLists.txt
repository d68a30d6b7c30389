add_library(vernier_sdk INTERFACE)
add_library(vernier::sdk ALIAS vernier_sdk)
set_target_properties(vernier_sdk PROPERTIES EXPORT_NAME sdk)
target_compile_features(vernier_sdk INTERFACE cxx_std_20)
target_include_directories(vernier_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

include(cmake/VernierPlugin.cmake)

install(TARGETS vernier_sdk EXPORT vernier)
install(DIRECTORY include/ TYPE INCLUDE)
