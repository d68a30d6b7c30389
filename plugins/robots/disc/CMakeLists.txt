vernier_shipped_plugin(disc plugin.cpp)
vernier_optimise_lightly(disc_plugin)
