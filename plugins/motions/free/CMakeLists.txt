vernier_shipped_plugin(free plugin.cpp detours.cpp goal_states.cpp LINK vernier_kinematics vernier_paths)
