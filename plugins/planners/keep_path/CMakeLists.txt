vernier_shipped_plugin(keep_path plugin.cpp kept_path.cpp kept_route.cpp LINK vernier_steering)
