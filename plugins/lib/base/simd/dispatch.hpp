// Picks the version of a SIMD function that suits this processor. Highway's own dispatch is in its
// shared library, which takes 4 ms to load: longer than most plans.
#pragma once

#include <hwy/detect_targets.h>

#include <cstdlib>
#include <string_view>

#if HWY_ARCH_X86_64 && HWY_STATIC_TARGET > HWY_AVX2

namespace vernier::simd {

/// Returns the width in bits of the vectors to use, or 0 for those of the compiler's baseline. For
/// tests, the environment variable VERNIER_SIMD_BITS can lower it to 256 or 0.
inline int vector_bits() {
  static const int bits = [] {
    const char* const given = std::getenv("VERNIER_SIMD_BITS");
    const std::string_view most = given != nullptr ? given : "";
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                          __builtin_cpu_supports("bmi2");
    const bool has_avx512 =
        __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    if (!has_avx2 || most == "0") return 0;
    return has_avx512 && most != "256" ? 512 : 256;
  }();
  return bits;
}

}  // namespace vernier::simd

/// Picks this processor's version of a function from Highway's namespaces.
#define VERNIER_DISPATCH(function)                            \
  (::vernier::simd::vector_bits() == 512   ? N_AVX3::function \
   : ::vernier::simd::vector_bits() == 256 ? N_AVX2::function \
                                           : HWY_STATIC_DISPATCH(function))
#else
#define VERNIER_DISPATCH(function) HWY_STATIC_DISPATCH(function)
#endif
