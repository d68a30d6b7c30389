if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(tinyxml2 REQUIRED)
find_package(urdfdom REQUIRED)
vernier_plugin_library(models mesh_file.cpp model_files.cpp packages.cpp urdf_file.cpp
  urdf_limits.cpp urdf_parser.cpp xacro.cpp xml_file.cpp xml_schema.cpp
  LINK tinyxml2::tinyxml2 urdfdom::urdfdom_model)
include(../meshes/sources.cmake)
