vernier_shipped_plugin(multires_field_dstar
  plugin.cpp coarse_level.cpp coarse_search.cpp corridor_field.cpp four_squares.cpp mesh.cpp
  mesh_field.cpp refiner.cpp swept_field.cpp tile_sweep.cpp LINK vernier_field vernier_highway)
# At -O2, GCC would leave the loops over a block's cells scalar.
target_compile_options(multires_field_dstar_plugin PRIVATE -ftree-vectorize)
# Their costs must round alike on every processor.
set_source_files_properties(four_squares.cpp tile_sweep.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -ffp-contract=off)
