#include "navigation.hpp"

namespace vernier::python {

Navigation::Navigation(const ConfigSource& source)
    : navigation_(
          caller_.run([&] { return host::Navigation(source.load(), caller_.hooks().log); })) {}

void Navigation::begin(double x, double y) {
  caller_.run([&] { navigation_.begin({x, y}); });
}

std::optional<std::array<double, 3>> Navigation::step(const std::array<double, 3>& pose,
                                                      py::handle ranges,
                                                      const std::array<double, 5>& beam) {
  const auto [angle_min, angle_increment, range_min, range_max, noise] = beam;
  const Scan scan{{pose[0], pose[1], pose[2]},  angle_min, angle_increment, range_min, range_max,
                  Packed<float>(ranges).values, noise};
  const std::optional<Pose> next = caller_.run([&] { return navigation_.step(scan); });
  if (!next) return std::nullopt;
  return std::array{next->x, next->y, next->heading};
}

void Navigation::end() {
  caller_.run([&] { navigation_.end(); });
}

}  // namespace vernier::python
