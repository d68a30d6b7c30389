find_package(nlohmann_json REQUIRED)
vernier_shipped_plugin(moveit_queries plugin.cpp constraints.cpp
  LINK vernier_message nlohmann_json::nlohmann_json)
vernier_optimise_lightly(moveit_queries_plugin)
