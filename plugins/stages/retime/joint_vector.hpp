// A value for each joint, with arithmetic. Most robots' fit without memory from the heap.
#pragma once

#include <algorithm>
#include <array>
#include <vernier/path.hpp>

namespace vernier::retime {

class JointVector {
 public:
  JointVector() = default;
  /// Makes a vector of zeros.
  explicit JointVector(std::size_t size) : size_(size), many_(size > few_.size() ? size : 0) {}
  explicit JointVector(StateView values) : JointVector(values.size()) {
    std::ranges::copy(values, data());
  }

  std::size_t size() const { return size_; }
  double& operator[](std::size_t joint) { return data()[joint]; }
  double operator[](std::size_t joint) const { return data()[joint]; }
  operator StateView() const { return {data(), size_}; }

  /// Adds a multiple of another.
  JointVector& add(double factor, const JointVector& other) {
    const auto few = other.few_;
    for (std::size_t j = 0; j < few_.size(); ++j) few_[j] += factor * few[j];
    for (std::size_t j = 0; j < many_.size(); ++j) many_[j] += factor * other.many_[j];
    return *this;
  }

  friend JointVector operator-(JointVector a, const JointVector& b) {
    a.add(-1, b);
    return a;
  }
  friend JointVector operator*(double factor, JointVector a) {
    for (double& value : a.few_) value *= factor;
    for (double& value : a.many_) value *= factor;
    return a;
  }

 private:
  double* data() { return many_.empty() ? few_.data() : many_.data(); }
  const double* data() const { return many_.empty() ? few_.data() : many_.data(); }

  /// The values are in the first if they fit, and otherwise in the second.
  std::array<double, 8> few_{};
  std::size_t size_ = 0;
  std::vector<double> many_;
};

}  // namespace vernier::retime
