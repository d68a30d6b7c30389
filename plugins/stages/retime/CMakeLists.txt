vernier_shipped_plugin(retime plugin.cpp limits.cpp limits_file.cpp timing.cpp LINK vernier_message)
