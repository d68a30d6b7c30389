# The mesh readers. They are part of the library in ../models, whose XML reader they use.
find_package(nlohmann_json REQUIRED)
set(mesh_sources
  builder.cpp collada.cpp collada_file.cpp collada_geometry.cpp encoding.cpp gltf.cpp gltf_file.cpp
  obj.cpp ply.cpp ply_file.cpp polygon.cpp scene_graph.cpp source.cpp stl.cpp)
list(TRANSFORM mesh_sources PREPEND ${CMAKE_CURRENT_LIST_DIR}/)
target_sources(vernier_models PRIVATE ${mesh_sources})
target_link_libraries(vernier_models PRIVATE nlohmann_json::nlohmann_json)
