cmake_minimum_required(VERSION 3.25)
project(c_searcher C)
find_package(vernier 1 REQUIRED)
vernier_add_plugin(label_correcting label_correcting.c)

enable_testing()
add_test(NAME verify COMMAND vernier::vernier verify $<TARGET_FILE:label_correcting>)
