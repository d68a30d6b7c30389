vernier_shipped_plugin(multires_field_dstar plugin.cpp mesh.cpp mesh_field.cpp refiner.cpp
                       LINK vernier_field)
