if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(nlohmann_json REQUIRED)
vernier_plugin_library(meshes
  builder.cpp collada.cpp collada_file.cpp collada_geometry.cpp encoding.cpp gltf.cpp gltf_file.cpp
  mesh_file.cpp obj.cpp ply.cpp ply_file.cpp polygon.cpp scene_graph.cpp source.cpp stl.cpp
  LINK vernier_xml nlohmann_json::nlohmann_json)
