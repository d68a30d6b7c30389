if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(tinyxml2 REQUIRED)
vernier_plugin_library(xml xml_file.cpp xml_schema.cpp LINK tinyxml2::tinyxml2)
vernier_optimise_lightly(vernier_xml)
