if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(urdfdom REQUIRED)
find_package(console_bridge REQUIRED)
vernier_plugin_library(models
  model_files.cpp packages.cpp urdf_file.cpp urdf_inertia.cpp urdf_limits.cpp urdf_parser.cpp xacro.cpp
  LINK vernier_meshes urdfdom::urdfdom_model console_bridge::console_bridge)
vernier_optimise_lightly(vernier_models)
