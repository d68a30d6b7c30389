vernier_shipped_plugin(linear plugin.cpp line_follower.cpp LINK vernier_kinematics)
