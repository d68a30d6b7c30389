// Seeded draws for property tests, the same with every standard library.
#pragma once

#include <cmath>
#include <initializer_list>
#include <random>

namespace vernier::test {

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}

  double between(double low, double high) {
    return std::lerp(low, high, std::ldexp(random_(), -32));
  }
  /// Each factor of ten is as likely as any other.
  double scale(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double probability) { return between(0, 1) < probability; }
  template <class Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[random_() % values.size()];
  }
  std::mt19937& engine() { return random_; }

 private:
  std::mt19937 random_;
};

}  // namespace vernier::test
