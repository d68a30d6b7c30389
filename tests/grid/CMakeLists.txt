find_package(ZLIB REQUIRED)
vernier_tests(grid
  cfa_star_test.cpp checker_test.cpp image_test.cpp maps_test.cpp queues_test.cpp real_maps_test.cpp
  searchers_test.cpp segment_test.cpp
  LINK vernier_image ZLIB::ZLIB)
