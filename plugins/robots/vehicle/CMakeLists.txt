vernier_shipped_plugin(vehicle plugin.cpp)
