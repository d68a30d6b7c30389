// RangeFinder simulates a laser range finder of one or several units.
//
// Units that are mounted off the robot's centre are merged into one body-centred scan, by equation
// 14 of Xiang, Tazaki, Inagaki and Suzuki, "Variable-resolution Map Building and Real-time Path
// Planning of Omni-directional Mobile Robots", here with any offset and heading.
#pragma once

#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <random>
#include <vector>
#include <vernier/sensor.hpp>

#include "ray_caster.hpp"

namespace vernier::range_finder {

inline constexpr double full_turn = 2 * std::numbers::pi;

/// A Unit is placed in the robot's frame, with x ahead and y to the left. Angles are in radians.
struct Unit {
  Point offset{};
  double heading = 0;
  double field_of_view = full_turn;
};

struct Settings {
  double range = 0;
  double min_range = 0;
  /// A full turn has this many rays. A narrower field of view has its share of them.
  int rays = 1000;
  /// This is the standard deviation of a range, as a fraction of it.
  double noise = 0;
  /// This fraction of the rays gives no reading.
  double dropout = 0;
  std::vector<Unit> units{};
  /// An ideal sensor also tells what no real one could: the grain of the map's cells, and which
  /// merged rays pass through an obstacle that no unit sees.
  bool is_ideal = true;
};

class RangeFinder {
 public:
  RangeFinder(std::shared_ptr<const Grid> world, Settings settings);

  /// The noise follows from the seed, the pose and the number of scans in a row from that pose. So
  /// it differs from scan to scan, and a trip repeats whichever trips came before it.
  Scan scan(Pose pose, std::uint64_t seed);

 private:
  /// A Fan holds a unit's rays, as directions in the robot's frame.
  struct Fan {
    Unit unit;
    double first_angle = 0;
    std::vector<Point> directions{};
  };

  double increment() const { return full_turn / settings_.rays; }
  Fan fan_of(const Unit& unit) const;
  void reseed(Pose pose, std::uint64_t seed);
  std::vector<double> true_distances(const Fan& fan, Pose pose);
  std::vector<float> measure(const Fan& fan, Pose pose);
  float reading(double distance);
  void merge(const Fan& fan, const std::vector<float>& ranges, Scan& scan) const;
  /// A merged range says that the way from the centre is free. But an obstacle on that way may lie
  /// outside every field of view, or in a shadow that the units see past. That ray gets no reading,
  /// and nor does one that grazes a wall so closely that moving it to its bearing made it too long.
  void drop_rays_through_unseen_obstacles(Scan& scan);

  RayCaster caster_;
  Settings settings_;
  std::vector<Fan> fans_;
  /// Holds the rays of a merged scan.
  Fan central_fan_;
  double largest_offset_ = 0;
  std::mt19937_64 random_;
  std::optional<Point> last_spot_;
  std::uint64_t scans_from_last_spot_ = 0;
};

}  // namespace vernier::range_finder
