vernier_shipped_plugin(resample plugin.cpp LINK vernier_steering)
