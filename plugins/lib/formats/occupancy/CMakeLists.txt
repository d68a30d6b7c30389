find_package(nlohmann_json REQUIRED)
vernier_plugin_library(occupancy geojson.cpp keep_out.cpp map_file.cpp metadata.cpp occupancy.cpp
  zone_coordinates.cpp
  LINK vernier_image nlohmann_json::nlohmann_json vernier_yaml)
