vernier_shipped_plugin(smooth plugin.cpp easing.cpp LINK vernier_steering)
