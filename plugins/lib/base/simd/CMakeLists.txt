# Highway compiles a file once for each instruction set, by including it again, so such a file must
# skip the unity build. Leaving out SSE keeps that quick, and the scalable sets have vectors that
# cannot be put in a struct.
find_package(hwy REQUIRED)
add_library(vernier_highway INTERFACE)
target_link_libraries(vernier_highway INTERFACE hwy::hwy)
target_compile_definitions(vernier_highway INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
