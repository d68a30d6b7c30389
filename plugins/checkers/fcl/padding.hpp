// The distances that the checker keeps between bodies.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vernier/description.hpp>
#include <vernier/setup.hpp>

namespace vernier::collision {

/// Every padding is a distance in metres.
struct Padding {
  static void declare(Parameters& parameters);
  /// Reads the config's keys and the link padding that the scene has given the robot. Throws
  /// InputError.
  static Padding read(const Setup& setup, const Assembly& robot, bool scene_is_empty);

  /// Returns the padding between a link, or what it carries, and the obstacles.
  double of_link(const std::string& link) const {
    const auto own = links.find(link);
    return own == links.end() ? standard : own->second;
  }

  double standard = 0;
  std::map<std::string, double> links{};
  /// The robot's own bodies keep this distance from each other.
  double self = 0;
  /// Links that are padded as obstacles are, such as a table that is drawn in the URDF.
  std::set<std::string> scenery{};
};

}  // namespace vernier::collision
