if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_shipped_plugin(scene
  plugin.cpp allowed_pairs.cpp geometry_messages.cpp moveit_scene.cpp scene_state.cpp scene_text.cpp
  LINK vernier_message vernier_models)
