vernier_shipped_plugin(movingai plugin.cpp map_file.cpp)
