vernier_shipped_plugin(race plugin.cpp LINK Threads::Threads)
