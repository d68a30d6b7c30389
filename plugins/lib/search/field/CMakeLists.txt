vernier_plugin_library(field extraction.cpp straightening.cpp)
