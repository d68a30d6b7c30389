vernier_shipped_plugin(grid plugin.cpp blockage.cpp inflated_grid.cpp inflation.cpp)
