if(NOT VERNIER_WITH_ARMS)
  return()
endif()

vernier_shipped_plugin(urdf plugin.cpp default_pairs.cpp srdf.cpp
  LINK vernier_models vernier_collision)
vernier_optimise_lightly(urdf_plugin)
