vernier_shipped_plugin(linear plugin.cpp LINK vernier_tracking)
