vernier_shipped_plugin(csv_queries plugin.cpp layout.cpp table.cpp)
vernier_optimise_lightly(csv_queries_plugin)
