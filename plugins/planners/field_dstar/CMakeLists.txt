vernier_shipped_plugin(field_dstar plugin.cpp uniform_field.cpp LINK vernier_field)
