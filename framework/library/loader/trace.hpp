// What the plugins drew during a query.
#pragma once

#include <string>
#include <vector>
#include <vernier/context.hpp>
#include <vernier/sensor.hpp>

namespace vernier::host {

struct Trace {
  /// The people in a drive are discs of this radius.
  static constexpr double person_radius = 0.2;

  struct Layer {
    std::string name;
    TraceShape shape{};
    std::vector<double> numbers{};
    /// For polygons: where in `numbers` each one ends.
    std::vector<std::size_t> ends{};
  };
  /// One instant of a drive. The lists are of x and y in world coordinates.
  struct Moment {
    double travelled = 0;
    Pose pose{};
    std::vector<double> scan{};
    std::vector<double> plan{};
    std::vector<double> people{};
    /// It holds both ends of each door that is shut.
    std::vector<double> doors{};
  };

  std::vector<Layer> layers;
  std::vector<Moment> moments;
};

}  // namespace vernier::host
