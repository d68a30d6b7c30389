vernier_shipped_plugin(shortcut plugin.cpp shortener.cpp steered.cpp LINK vernier_steering)
