vernier_shipped_plugin(multires_field_dstar
  plugin.cpp four_squares.cpp mesh.cpp mesh_field.cpp refiner.cpp LINK vernier_field vernier_highway)
# Its costs must round as those of the scalar code do.
set_source_files_properties(four_squares.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -ffp-contract=off)
