# Gives vernier::sdk and vernier_add_plugin(). A full installation also gives vernier::framework,
# for embedding, and vernier::vernier, the program. None of them needs another package.
include(${CMAKE_CURRENT_LIST_DIR}/vernierTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/VernierPlugin.cmake)
