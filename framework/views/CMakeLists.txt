pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
find_path(VERNIER_THREE_JS build/three.min.js PATH_SUFFIXES share/javascript/three share/threejs
          PATHS ${CMAKE_PREFIX_PATH} /usr REQUIRED
          DOC "The folder of three.js r111 or near it")

file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
vernier_plugin_module(vernier_views ${sources} LINK vernier_markup PkgConfig::cairo)
set_target_properties(vernier_views PROPERTIES OUTPUT_NAME views-${PROJECT_VERSION})
target_include_directories(vernier_views PRIVATE . ../include ../library)
# The host exports nothing to the module, so a call into the host must fail here.
if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
  target_link_options(vernier_views PRIVATE LINKER:-z,defs)
endif()
vernier_optimise_lightly(vernier_views)
vernier_name_files(assets ${CMAKE_CURRENT_SOURCE_DIR}/assets *)
vernier_embed(vernier_views ${assets}
  three.min.js=${VERNIER_THREE_JS}/build/three.min.js
  OrbitControls.js=${VERNIER_THREE_JS}/examples/js/controls/OrbitControls.js)
add_dependencies(vernier_plugins vernier_views)
