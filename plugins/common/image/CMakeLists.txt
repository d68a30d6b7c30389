find_package(PNG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
vernier_plugin_library(image image.cpp bmp.cpp png.cpp pnm.cpp LINK PNG::PNG PkgConfig::stb)
