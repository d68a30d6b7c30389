// The order in which a pose region's numbers are written, for the host and for readers of requests.
#pragma once

#include <span>
#include <vector>
#include <vernier/pose_region.hpp>

namespace vernier {

/// Lists every number of a region. Its link and its form go apart.
inline std::vector<double*> numbers_of(PoseRegion& region) {
  auto& [link, point, centre, half_core, form, orientation, axis, tolerance] = region;
  auto& [distance, tilt, spin] = tolerance;
  std::vector<double*> numbers{&distance, &tilt, &spin};
  for (const std::span<double> part : std::initializer_list<std::span<double>>{
           point, centre.rotation, centre.translation, half_core, orientation.rotation, axis}) {
    for (double& number : part) numbers.push_back(&number);
  }
  return numbers;
}

}  // namespace vernier
