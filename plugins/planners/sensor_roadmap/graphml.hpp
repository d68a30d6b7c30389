// These functions write and read roadmaps as GraphML. docs/sensor-roadmap.md gives the format.
//
// Boost.Graph's own reader is not used: it gives no line numbers, and its numbers follow the
// locale.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "roadmap.hpp"

namespace vernier::sensor_roadmap {

/// Every release reads this version and all earlier ones.
inline constexpr int format_version = 1;

struct StoredRoadmap {
  /// Names the roadmap's file, for messages.
  std::string path;
  double robot_radius;
  Roadmap roadmap;
  Layer obstacles;
};

std::string to_graphml(const Roadmap& roadmap, const Layer& obstacles, double robot_radius);

/// Throws InputError, with the path, line and cause, for a file that is damaged or of a later
/// version. `check_sites` is told how many sites the obstacles span, before they are stored.
StoredRoadmap from_graphml(std::string_view text, const std::string& path,
                           const std::function<void(double)>& check_sites);

}  // namespace vernier::sensor_roadmap
