vernier_shipped_plugin(field_dstar plugin.cpp LINK vernier_field)
