vernier_shipped_plugin(grid
  plugin.cpp blockage.cpp clearance_map.cpp footprint.cpp near_cells.cpp overlap.cpp
  LINK vernier_inflation)
# At -O2, GCC would leave the loops over rows of cells scalar.
target_compile_options(grid_plugin PRIVATE -ftree-vectorize)
