#include "range_finder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

namespace vernier::range_finder {
namespace {

constexpr float no_return = std::numeric_limits<float>::infinity();
constexpr float too_near = -no_return;
constexpr float no_reading = std::numeric_limits<float>::quiet_NaN();

/// Seen from the centre, neighbouring rays of a unit may land this many bearings apart and still
/// speak for the bearings between them. A wider gap is a shadow, and has no reading.
constexpr int widest_filled_gap = 4;
/// A range that is out by more standard deviations than this is not of the nearest obstacle.
constexpr double most_deviations = 4;

Point direction_of(double angle) { return {std::cos(angle), std::sin(angle)}; }

Point turned(Point point, Point by) {
  return {by.x * point.x - by.y * point.y, by.y * point.x + by.x * point.y};
}

}  // namespace

RangeFinder::RangeFinder(std::shared_ptr<const Grid> world, Settings settings)
    : caster_(std::move(world)), settings_(std::move(settings)) {
  for (const Unit& unit : settings_.units) {
    fans_.push_back(fan_of(unit));
    largest_offset_ = std::max(largest_offset_, std::hypot(unit.offset.x, unit.offset.y));
  }
  central_fan_ = fan_of(Unit{});
}

RangeFinder::Fan RangeFinder::fan_of(const Unit& unit) const {
  const long count = std::max(1L, std::lround(unit.field_of_view / increment()));
  Fan fan{unit, unit.heading - static_cast<double>(count - 1) * increment() / 2};
  for (int ray = 0; ray < count; ++ray) {
    fan.directions.push_back(direction_of(fan.first_angle + ray * increment()));
  }
  return fan;
}

Scan RangeFinder::scan(Pose pose, std::uint64_t seed) {
  caster_.catch_up();
  reseed(pose, seed);
  const Frame& frame = caster_.frame();
  Scan scan{.pose = pose,
            .angle_min = fans_.front().first_angle,
            .angle_increment = increment(),
            .range_min = settings_.min_range,
            .range_max = settings_.range - largest_offset_,
            .noise = settings_.noise};
  if (settings_.is_ideal) {
    scan.grain = {frame.origin.x, frame.origin.y, frame.step_x, frame.step_y,
                  frame.yaw,      frame.width,    frame.height};
  }
  if (fans_.size() == 1 && largest_offset_ == 0) {
    scan.ranges = measure(fans_.front(), pose);
    return scan;
  }

  scan.angle_min = (increment() - full_turn) / 2;
  scan.range_min = std::max(0.0, settings_.min_range - largest_offset_);
  // A return is moved sideways to the nearest bearing of the merged scan.
  scan.noise = std::hypot(settings_.noise, increment() / 2);
  scan.ranges.assign(static_cast<std::size_t>(settings_.rays), no_reading);
  for (const Fan& fan : fans_) merge(fan, measure(fan, pose), scan);
  if (settings_.is_ideal && largest_offset_ > 0) drop_rays_through_unseen_obstacles(scan);
  return scan;
}

void RangeFinder::reseed(Pose pose, std::uint64_t seed) {
  if (settings_.noise == 0 && settings_.dropout == 0) return;
  const Point spot{pose.x, pose.y};
  scans_from_last_spot_ = spot == last_spot_ ? scans_from_last_spot_ + 1 : 0;
  last_spot_ = spot;
  random_.seed(seed);
  for (const double part : {pose.x, pose.y, pose.heading}) {
    random_.seed(random_() ^ std::bit_cast<std::uint64_t>(part));
  }
  random_.seed(random_() + scans_from_last_spot_);
}

std::vector<double> RangeFinder::true_distances(const Fan& fan, Pose pose) {
  const Frame& frame = caster_.frame();
  const Point heading = direction_of(pose.heading);
  const Point unturn = direction_of(-frame.yaw);
  const auto in_cells = [&](Point on_robot) {
    const Point ground = turned(on_robot, heading);
    const Point along = turned({ground.x / frame.unit_x, ground.y / frame.unit_y}, unturn);
    return GridPoint{along.x / frame.step_x, along.y / frame.step_y};
  };
  const GridPoint ahead = in_cells({1, 0});
  const GridPoint left = in_cells({0, 1});
  const GridPoint body = frame.to_grid({pose.x, pose.y});
  const GridPoint mount = in_cells(fan.unit.offset);

  std::vector<double> distances;
  distances.reserve(fan.directions.size());
  for (const auto [x, y] : fan.directions) {
    const GridPoint direction{x * ahead.x + y * left.x, x * ahead.y + y * left.y};
    distances.push_back(
        caster_.cast({body.x + mount.x, body.y + mount.y}, direction, settings_.range));
  }
  return distances;
}

std::vector<float> RangeFinder::measure(const Fan& fan, Pose pose) {
  std::vector<float> ranges;
  ranges.reserve(fan.directions.size());
  for (const double distance : true_distances(fan, pose)) ranges.push_back(reading(distance));
  return ranges;
}

float RangeFinder::reading(double distance) {
  if (settings_.dropout > 0 && std::bernoulli_distribution(settings_.dropout)(random_)) {
    return no_reading;
  }
  if (settings_.noise > 0 && std::isfinite(distance)) {
    distance *= std::max(0.0, std::normal_distribution(1.0, settings_.noise)(random_));
  }
  const auto range = static_cast<float>(distance);
  if (range < settings_.min_range) return too_near;
  return range > settings_.range ? no_return : range;
}

void RangeFinder::merge(const Fan& fan, const std::vector<float>& ranges, Scan& scan) const {
  const int count = settings_.rays;
  const auto keep_nearer = [&](int bearing, float range) {
    float& kept = scan.ranges[static_cast<std::size_t>((bearing % count + count) % count)];
    if (std::isnan(kept) || range < kept) kept = range;
  };

  std::optional<std::pair<int, float>> previous;
  for (std::size_t ray = 0; ray < ranges.size(); ++ray) {
    if (std::isnan(ranges[ray])) {
      previous.reset();
      continue;
    }
    const double length = std::clamp<double>(ranges[ray], settings_.min_range, settings_.range);
    const Point end{fan.unit.offset.x + length * fan.directions[ray].x,
                    fan.unit.offset.y + length * fan.directions[ray].y};
    const auto bearing =
        static_cast<int>(std::lround((std::atan2(end.y, end.x) - scan.angle_min) / increment()));
    auto range =
        std::isinf(ranges[ray]) ? ranges[ray] : static_cast<float>(std::hypot(end.x, end.y));
    if (range > scan.range_max) range = no_return;
    keep_nearer(bearing, range);

    if (previous) {
      const auto gap = static_cast<int>(std::remainder(bearing - previous->first, count));
      for (int back = 1; back < gap && gap <= widest_filled_gap; ++back) {
        keep_nearer(bearing - back, std::min(range, previous->second));
      }
    }
    previous = {bearing, range};
  }
}

void RangeFinder::drop_rays_through_unseen_obstacles(Scan& scan) {
  const std::vector<double> distances = true_distances(central_fan_, scan.pose);
  for (std::size_t ray = 0; ray < distances.size(); ++ray) {
    const double surely_free =
        std::min<double>(scan.ranges[ray], scan.range_max) * (1 - most_deviations * scan.noise);
    if (distances[ray] < surely_free) scan.ranges[ray] = no_reading;
  }
}

}  // namespace vernier::range_finder
