vernier_shipped_plugin(shortcut plugin.cpp steered.cpp LINK vernier_paths vernier_steering)
