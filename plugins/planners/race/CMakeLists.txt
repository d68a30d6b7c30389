vernier_shipped_plugin(race plugin.cpp LINK Threads::Threads)
vernier_optimise_lightly(race_plugin)
