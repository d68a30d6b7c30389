// The host behind vernier.Navigation. Every member needs the GIL. Ctrl-C takes effect when a step
// has ended.
#pragma once

#include <vernier/host/pipeline.hpp>

#include "config_source.hpp"
#include "native_call.hpp"

namespace vernier::python {

class Navigation {
 public:
  explicit Navigation(const ConfigSource& source);

  void begin(double x, double y);
  /// `pose` is x, y and heading; `beam` is the least angle, the angle between rays, the least and
  /// the greatest range, and the noise.
  std::optional<std::array<double, 3>> step(const std::array<double, 3>& pose, py::handle ranges,
                                            const std::array<double, 5>& beam);
  void end();

 private:
  Caller caller_;
  host::Navigation navigation_;
};

}  // namespace vernier::python
