vernier_plugin_library(message geometry.cpp message.cpp LINK vernier_yaml)
vernier_optimise_lightly(vernier_message)
