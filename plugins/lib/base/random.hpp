// Random numbers that a seed repeats everywhere.
#pragma once

#include <cstdint>
#include <random>

namespace vernier::base {

/// This is Steele, Lea and Flood's SplitMix64. Unlike std::mt19937_64 it costs nothing to seed,
/// which matters to a search that lasts some microseconds.
class QuickRandom {
 public:
  explicit QuickRandom(std::uint64_t seed) : state_(seed) {}

  std::uint64_t operator()() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

 private:
  std::uint64_t state_;
};

/// Returns a number in [0, 1), from a generator of 64 bits. The standard distributions would differ
/// between libraries.
template <class Generator>
double random_unit(Generator& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

}  // namespace vernier::base
