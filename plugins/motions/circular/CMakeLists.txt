vernier_shipped_plugin(circular plugin.cpp LINK vernier_tracking)
