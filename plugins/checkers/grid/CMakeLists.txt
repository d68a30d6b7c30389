vernier_shipped_plugin(grid
  plugin.cpp blockage.cpp clearance_map.cpp footprint.cpp inflated_grid.cpp inflation.cpp
  near_cells.cpp)
# At -O2, GCC would leave the loops over rows of cells scalar.
target_compile_options(grid_plugin PRIVATE -ftree-vectorize)
