add_library(vernier_framework INTERFACE)
add_library(vernier::framework ALIAS vernier_framework)
target_include_directories(vernier_framework INTERFACE include)
target_link_libraries(vernier_framework INTERFACE vernier::sdk)
