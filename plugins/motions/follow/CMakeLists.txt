vernier_shipped_plugin(follow plugin.cpp passes.cpp LINK vernier_tracking)
