vernier_shipped_plugin(shortcut plugin.cpp shortener.cpp)
