vernier_plugin_library(inflation inflated_grid.cpp inflation.cpp)
# At -O2, GCC would leave the loops over rows of cells scalar.
target_compile_options(vernier_inflation PRIVATE -ftree-vectorize)
