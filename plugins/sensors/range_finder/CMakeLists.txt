vernier_shipped_plugin(range_finder plugin.cpp range_finder.cpp ray_caster.cpp)
