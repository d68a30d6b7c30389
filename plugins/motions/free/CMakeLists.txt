vernier_shipped_plugin(free plugin.cpp detours.cpp goal_region.cpp goal_states.cpp
  LINK vernier_kinematics vernier_paths vernier_steering)
