vernier_shipped_plugin(vehicle plugin.cpp LINK vernier_steering)
