vernier_shipped_plugin(directed_search plugin.cpp directed_search.cpp heading_search.cpp
  LINK vernier_field)
