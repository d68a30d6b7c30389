find_package(Boost CONFIG REQUIRED)
find_package(tinyxml2 REQUIRED)

vernier_plugin_library(sensor_roadmap
  bitmap.cpp cell.cpp default_rules.cpp explorer.cpp frontier.cpp graphml_reader.cpp
  graphml_writer.cpp guide.cpp paper_rules.cpp picture.cpp roadmap.cpp rules.cpp view.cpp walls.cpp
  LINK Boost::headers tinyxml2::tinyxml2)
vernier_shipped_plugin(sensor_roadmap plugin.cpp LINK vernier_sensor_roadmap)
