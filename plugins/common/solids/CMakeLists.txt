if(NOT VERNIER_WITH_ARMS)
  return()
endif()

find_package(hwy REQUIRED)
vernier_plugin_library(solids convex.cpp point_block.cpp point_tree.cpp proximity.cpp solid.cpp
  LINK hwy::hwy)
# Highway compiles a file once for each instruction set, by including it again. Leaving out SSE
# keeps that quick, and the scalable sets have vectors that cannot be put in a struct.
set_source_files_properties(point_block.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(vernier_solids PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
