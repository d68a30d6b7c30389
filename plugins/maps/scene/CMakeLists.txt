if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(ZLIB REQUIRED)
vernier_shipped_plugin(scene
  plugin.cpp allowed_pairs.cpp editor.cpp geometry_messages.cpp moveit_scene.cpp object_table.cpp
  octomap_message.cpp operations.cpp robot_frames.cpp scene.cpp scene_text.cpp
  LINK vernier_clouds vernier_message vernier_models ZLIB::ZLIB)
