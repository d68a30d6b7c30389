// Random numbers that a seed repeats everywhere.
#pragma once

#include <random>

namespace vernier::base {

/// Returns a number in [0, 1). The standard distributions would differ between libraries.
inline double random_unit(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

}  // namespace vernier::base
