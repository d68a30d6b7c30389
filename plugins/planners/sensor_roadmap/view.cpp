#include "view.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace vernier::sensor_roadmap {
namespace {

/// A scan is read to this many sites past the robot's body, which bounds the work of a step.
constexpr int sight_in_sites = 160;
/// A range may be wrong by this many standard deviations.
constexpr double deviations = 4;
/// A run of missing readings is a blind sector if it is wider than this many radians.
constexpr double widest_dropout = 0.1;

int sight(const Lattice& lattice) { return sight_in_sites + lattice.footprint.reach(); }

struct Reading {
  /// The angle is in radians from the first ray.
  double angle;
  GridPoint direction;
  double range;
  bool is_return;
};

/// Returns the rays that have a reading by the rules of ROS LaserScan, in anticlockwise order.
std::vector<Reading> readings_of(const Scan& scan, const Lattice& lattice) {
  const std::size_t count = scan.ranges.size();
  const double increment = std::abs(scan.angle_increment);
  const bool is_clockwise = scan.angle_increment < 0;
  const double first = scan.bearing(is_clockwise ? count - 1 : 0) - lattice.frame.yaw;
  const double limit = std::min(scan.range_max, sight(lattice) * lattice.step());

  std::vector<Reading> readings;
  readings.reserve(count);
  for (std::size_t ray = 0; ray < count; ++ray) {
    const double range = scan.ranges[is_clockwise ? count - 1 - ray : ray];
    const double angle = static_cast<double>(ray) * increment;
    if (angle >= full_turn) break;
    if (!std::isinf(range) && !(range >= scan.range_min && range <= scan.range_max)) continue;
    readings.push_back({angle, lattice.direction(first + angle), std::clamp(range, 0.0, limit),
                        range >= 0 && range < limit});
  }
  return readings;
}

/// Calls `visit(from, to, angle)` for the wedge between each reading and the next, round the turn.
template <class Visit>
void for_each_wedge(const std::vector<Reading>& readings, Visit visit) {
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const bool is_last = i + 1 == readings.size();
    const Reading& next = readings[is_last ? 0 : i + 1];
    visit(readings[i], next, next.angle - readings[i].angle + (is_last ? full_turn : 0));
  }
}

double widest_sweep(const std::vector<Reading>& readings, double increment) {
  double widest = 0;
  double run = 0;
  for (int lap = 0; lap < 2; ++lap) {
    for_each_wedge(readings, [&](const Reading&, const Reading&, double angle) {
      run = angle > std::max(widest_dropout, 1.5 * increment) ? 0 : run + angle;
      widest = std::max(widest, run);
    });
  }
  return std::min(widest, full_turn);
}

/// Returns the polygon that is surely free. A wedge is as long as its shorter ray, and ends where
/// it grows wide enough to hide a site.
std::vector<GridPoint> free_outline(const std::vector<Reading>& readings, GridPoint origin,
                                    double noise, const Lattice& lattice) {
  // Sites are judged by their centres, and in an exact world no surface is within half a site of
  // one.
  const double allowance = lattice.is_exact ? 0.4 * lattice.step() : 0;
  std::vector<GridPoint> outline;
  outline.reserve(2 * readings.size());
  for_each_wedge(readings, [&](const Reading& from, const Reading& to, double angle) {
    const double range = std::min(from.range, to.range);
    const double doubt = std::clamp(deviations * noise * range - allowance, 0.0, range);
    const double length = std::min(range - doubt, lattice.step() / std::max(angle, 1e-9));
    outline.push_back(along(origin, from.direction, length));
    outline.push_back(along(origin, to.direction, length));
  });
  return outline;
}

void mark(Bitmap& bitmap, GridPoint point, const Lattice& lattice) {
  const Site site = site_of(point);
  if (bitmap.contains(site) && lattice.frame.contains(site)) bitmap.set(site);
}

/// A return comes from the face between two sites. The farther one is surely blocked when no other
/// face is within the range's error.
void mark_exact_return(const Reading& reading, GridPoint origin, double deviation,
                       const Lattice& lattice, Sighting& sighting) {
  const double step = lattice.step();
  const double error = deviations * deviation + 1e-3 * step;
  const Site before = site_of(along(origin, reading.direction, reading.range - error));
  const GridPoint beyond = along(origin, reading.direction, reading.range + error);
  const Site after = site_of(beyond);
  if (std::abs(after.x - before.x) + std::abs(after.y - before.y) == 1) {
    mark(sighting.blocked, beyond, lattice);
  } else if (deviation > 0 && deviation < 0.5 * step) {
    const double length = reading.range + deviation + 0.2 * step;
    mark(sighting.suspect, along(origin, reading.direction, length), lattice);
  }
}

void mark_real_return(const Reading& reading, GridPoint origin, double deviation,
                      const Lattice& lattice, Sighting& sighting) {
  if (deviation > 2 * lattice.step()) return;
  mark(deviation < 0.5 * lattice.step() ? sighting.blocked : sighting.suspect,
       along(origin, reading.direction, reading.range), lattice);
}

}  // namespace

View::View(const Lattice& lattice, const Scan& scan)
    : lattice_(&lattice),
      position_(lattice.frame.to_grid({scan.pose.x, scan.pose.y})),
      origin_(position_),
      reach_(std::min({scan.range_max, sight(lattice) * lattice.step(),
                       lattice.step() / std::abs(scan.angle_increment)}) -
             (lattice.footprint.reach() + 1) * lattice.step()),
      free_(box_around(site_of(position_), sight(lattice) + lattice.footprint.reach() + 2)) {}

Sighting View::add(const Scan& scan) {
  const Lattice& lattice = *lattice_;
  position_ = lattice.frame.to_grid({scan.pose.x, scan.pose.y});
  const std::vector<Reading> readings = readings_of(scan, lattice);
  const Box window = free_.window();
  Sighting sighting{Bitmap::polygon(window, free_outline(readings, position_, scan.noise, lattice)),
                    Bitmap(window), Bitmap(window), scan.noise > 0 || !lattice.is_exact};
  count_sweep(widest_sweep(readings, std::abs(scan.angle_increment)));
  const auto mark_return = lattice.is_exact ? mark_exact_return : mark_real_return;
  for (const Reading& reading : readings) {
    if (!reading.is_return) continue;
    mark_return(reading, position_, scan.noise * reading.range, lattice, sighting);
  }
  sighting.suspect |= sighting.blocked;

  if (lattice.is_exact) {
    // A site that is free at its centre is free throughout, and the world's edge is no obstacle.
    free_ |= sighting.free;
    // The robot fits where it stands, but on a border there is no telling in which site.
    if (just_inside(position_).size() == 1) free_.fill(site_of(position_), lattice.footprint);
    free_.fill_outside(lattice.frame.bounds());
    sighting.blocked -= sighting.free;
    free_ -= sighting.blocked;
    sighting.suspect -= free_;
  } else {
    sighting.free -= sighting.suspect;
    free_ |= sighting.free;
    free_ -= sighting.blocked;
    sighting.suspect -= free_;
  }
  sighting.free = free_;

  Bitmap unsafe = (~free_).dilated(lattice.footprint);
  unsafe.fill_outside(lattice.frame.bounds());
  clear_ = ~unsafe;
  origin_ = position_;
  for (const GridPoint inside : just_inside(position_)) {
    if (is_clear(site_of(inside))) origin_ = inside;
  }
  return sighting;
}

void View::count_sweep(double sweep) {
  constexpr double overlap = 0.05;
  constexpr double least_turn = full_turn / 64;
  // A sensor that sees all round is turned a little, so that its next rays fall elsewhere.
  const bool is_full = sweep >= full_turn - 1e-6;
  next_turn_ = is_full ? least_turn : std::max(least_turn, (1 - overlap) * sweep);
  turned_ += is_full ? full_turn : next_turn_;
}

int View::looks_round() const { return static_cast<int>(turned_ / full_turn + 1e-6); }

double View::clearance() const {
  const Frame& frame = lattice_->frame;
  const Site own = site_of(origin_);
  double nearest = std::numeric_limits<double>::infinity();
  for (int rise = 0; rise * frame.cell_height() < nearest; ++rise) {
    const int run = std::min(clear_.distance_to_gap({own.x, own.y - rise}),
                             clear_.distance_to_gap({own.x, own.y + rise}));
    nearest = std::min(nearest, frame.length({0, 0}, {1.0 * run, 1.0 * rise}));
  }
  return nearest;
}

bool View::can_reach(GridPoint point) const {
  return std::ranges::any_of(just_inside(point), [&](GridPoint inside) {
    return is_passable(origin_, inside, [&](Site site) { return is_clear(site); });
  });
}

std::optional<GridPoint> View::nearest_footing() const {
  constexpr int farthest = 3;
  const Box box = box_around(site_of(position_), farthest);
  const auto distance = [&](GridPoint point) { return lattice_->frame.length(position_, point); };
  std::optional<GridPoint> nearest;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      const GridPoint point = centre({x, y});
      if (is_clear({x, y}) && (!nearest || distance(point) < distance(*nearest))) nearest = point;
    }
  }
  return nearest;
}

}  // namespace vernier::sensor_roadmap
