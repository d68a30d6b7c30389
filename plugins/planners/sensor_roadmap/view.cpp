#include "view.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace vernier::sensor_roadmap {
namespace {

/// A scan is read to this many sites past the robot's body, which bounds the work of a step.
constexpr int sight_in_sites = 160;
/// A range may be wrong by this many standard deviations.
constexpr double deviations = 4;
/// A run of missing readings is a blind sector if it is wider than this many radians.
constexpr double widest_dropout = 0.1;
/// A return that is this far inside space that was free is more than noise or drift.
constexpr double least_move_in_sites = 3;
/// This is the width of a person, in metres.
constexpr double widest_mover = 0.5;

int sight(const Lattice& lattice) { return sight_in_sites + lattice.footprint.reach(); }

struct Reading {
  /// The angle is in radians from the first ray.
  double angle;
  GridPoint direction;
  double range;
  bool is_return;
};

double first_bearing(const Scan& scan, const Lattice& lattice) {
  return scan.bearing(scan.angle_increment < 0 ? scan.ranges.size() - 1 : 0) - lattice.frame.yaw;
}

/// Returns the rays that have a reading by the rules of ROS LaserScan, in anticlockwise order.
std::vector<Reading> readings_of(const Scan& scan, const Lattice& lattice) {
  const std::size_t count = scan.ranges.size();
  const double increment = std::abs(scan.angle_increment);
  const bool is_clockwise = scan.angle_increment < 0;
  const double first = first_bearing(scan, lattice);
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

bool is_blind(double wedge, const Scan& scan) {
  return wedge > std::max(widest_dropout, 1.5 * std::abs(scan.angle_increment));
}

Sweep widest_sweep(const std::vector<Reading>& readings, const Scan& scan, const Lattice& lattice) {
  Sweep widest{scan.pose.heading - lattice.frame.yaw, 0};
  const double first = first_bearing(scan, lattice);
  double run = 0;
  for (int lap = 0; lap < 2; ++lap) {
    for_each_wedge(readings, [&](const Reading&, const Reading& to, double angle) {
      run = is_blind(angle, scan) ? 0 : run + angle;
      if (run > widest.width) widest = {first + to.angle - run / 2, run};
    });
  }
  widest.width = std::min(widest.width, full_turn);
  return widest;
}

/// Returns the polygon of all that the scan faces, out to a length.
std::vector<GridPoint> field_of_view(const std::vector<Reading>& readings, const Scan& scan,
                                     GridPoint origin, double length) {
  std::vector<GridPoint> outline;
  outline.reserve(readings.size() + 2);
  for_each_wedge(readings, [&](const Reading& from, const Reading& /*to*/, double angle) {
    outline.push_back(along(origin, from.direction, length));
    if (is_blind(angle, scan)) outline.push_back(origin);
  });
  return outline;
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

View::View(const Lattice& lattice, const Scan& scan, const View* earlier)
    : lattice_(&lattice),
      position_(lattice.frame.to_grid({scan.pose.x, scan.pose.y})),
      origin_(position_),
      reach_(std::min({scan.range_max, sight(lattice) * lattice.step(),
                       lattice.step() / std::abs(scan.angle_increment)}) -
             (lattice.footprint.reach() + 1) * lattice.step()),
      free_(box_around(site_of(position_), sight(lattice) + lattice.footprint.reach() + 2)),
      movers_(free_.window()),
      earlier_movers_(free_.window()),
      surfaces_(free_.window()) {
  if (lattice.is_exact) return;
  if (earlier == nullptr) {
    // The margin around the body is taken on trust, or the robot would have to look behind itself.
    free_.fill(site_of(position_), lattice.footprint);
    return;
  }
  const auto moved_here = [&](const Bitmap& sites) {
    Layer layer;
    layer.write(sites, sites.window());
    return layer.read(free_.window());
  };
  gaze_ = earlier->gaze_.at_next_spot();
  free_ = moved_here(earlier->free_);
  earlier_movers_ = moved_here(earlier->movers_);
  surfaces_ = moved_here(earlier->surfaces_);
  surfaces_ -= earlier_movers_;
}

Sighting View::add(const Scan& scan) {
  const Lattice& lattice = *lattice_;
  position_ = lattice.frame.to_grid({scan.pose.x, scan.pose.y});
  const std::vector<Reading> readings = readings_of(scan, lattice);
  const Box window = free_.window();
  Sighting sighting{Bitmap::polygon(window, free_outline(readings, position_, scan.noise, lattice)),
                    Bitmap(window),
                    Bitmap(window),
                    Bitmap(window),
                    Bitmap(window),
                    scan.noise > 0};
  gaze_.add(widest_sweep(readings, scan, lattice));
  const auto mark_return = lattice.is_exact ? mark_exact_return : mark_real_return;
  for (const Reading& reading : readings) {
    if (!reading.is_return) continue;
    mark_return(reading, position_, scan.noise * reading.range, lattice, sighting);
  }
  sighting.suspect |= sighting.blocked;

  if (lattice.is_exact) {
    merge_exact(sighting);
  } else {
    const double beyond_window = 3 * sight(lattice) * lattice.step();
    merge_real(sighting,
               Bitmap::polygon(window, field_of_view(readings, scan, position_, beyond_window)));
  }
  sighting.free = free_;

  Bitmap unsafe = (~free_).dilated(lattice.footprint);
  unsafe.fill_outside(lattice.frame.bounds());
  clear_ = ~unsafe;
  if (!lattice.is_exact) sighting.clear = clear_;
  origin_ = position_;
  for (const GridPoint inside : just_inside(position_)) {
    if (is_clear(site_of(inside))) origin_ = inside;
  }
  return sighting;
}

void View::merge_exact(Sighting& sighting) {
  // A site that is free at its centre is free throughout, and the world's edge is no obstacle.
  free_ |= sighting.free;
  // The robot fits where it stands, but on a border there is no telling in which site.
  if (just_inside(position_).size() == 1) free_.fill(site_of(position_), lattice_->footprint);
  free_.fill_outside(lattice_->frame.bounds());
  sighting.blocked -= sighting.free;
  free_ -= sighting.blocked;
  sighting.suspect -= free_;
}

/// Tells whether a remembered surface runs straight away from the robot at a site.
bool View::is_edge_on(Site site) const {
  constexpr int reach = 4;
  const GridPoint way{site.x + 0.5 - position_.x, site.y + 0.5 - position_.y};
  const double length = std::hypot(way.x, way.y);
  int in_line = 0;
  for (int dy = -reach; dy <= reach; ++dy) {
    for (int dx = -reach; dx <= reach; ++dx) {
      if (!surfaces_[{site.x + dx, site.y + dy}]) continue;
      if (std::abs(dx * way.y - dy * way.x) > 1.5 * length) return false;
      ++in_line;
    }
  }
  return in_line >= 3;
}

/// Rays pass on both sides of a thin panel that is seen edge-on, though it is still there.
Bitmap View::edge_on_surfaces(const Bitmap& seen_free) const {
  Bitmap gone = surfaces_;
  gone -= ~seen_free;
  Bitmap kept(gone.window());
  gone.for_each([&](Site site) {
    if (is_edge_on(site)) kept.set(site);
  });
  return kept;
}

/// Takes returns from space that was free to be something that moves.
void View::note_movers(Sighting& sighting, const Bitmap& in_view) {
  // A person's outline is only partly in space that was seen to be free, with room to spare.
  const Footprint spare(Frame(), least_move_in_sites);
  Bitmap appeared = sighting.suspect;
  appeared -= (~free_).dilated(spare);
  if (!appeared.any()) return;
  Bitmap moving = sighting.suspect;
  moving -= ~appeared.dilated(Footprint(Frame(), 3 * least_move_in_sites));
  movers_ |= moving;
  // The rest of its body may be just outside the field of view.
  Bitmap doubted =
      moving.dilated(Footprint(lattice_->frame, std::min(widest_mover, 24 * lattice_->step())));
  Bitmap underfoot(free_.window());
  underfoot.fill(site_of(position_), lattice_->footprint);
  doubted -= underfoot;
  doubted -= in_view;
  sighting.suspect |= doubted;
  movers_ |= doubted;
}

void View::merge_real(Sighting& sighting, const Bitmap& in_view) {
  const Bitmap kept = edge_on_surfaces(sighting.free);
  sighting.free -= kept;
  surfaces_ -= sighting.free;
  surfaces_ |= sighting.blocked;

  note_movers(sighting, in_view);
  sighting.lapsed = std::exchange(earlier_movers_, Bitmap(free_.window()));
  free_ -= in_view;
  free_ |= sighting.free;
  free_.fill(site_of(position_), lattice_->body);
  sighting.suspect |= kept;
  free_ -= sighting.suspect;
}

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

double View::bearing_of(GridPoint point) const {
  return angle_of(lattice_->frame, position_, point);
}

template <class Visit>
void View::for_each_unfree_site(Site middle, Visit visit) const {
  const Footprint& footprint = lattice_->footprint;
  for (int dy = -footprint.half_height(); dy <= footprint.half_height(); ++dy) {
    for (int dx = -footprint.half_width(dy); dx <= footprint.half_width(dy); ++dx) {
      if (const Site site{middle.x + dx, middle.y + dy}; !free_[site]) visit(centre(site));
    }
  }
}

std::optional<double> View::turn_to_decide(Site site) const {
  // These are the least and the greatest turn that is needed, to the left and to the right.
  std::array<double, 2> least{full_turn, full_turn};
  std::array<double, 2> most{};
  for_each_unfree_site(site, [&](GridPoint point) {
    const double bearing = bearing_of(point);
    if (gaze_.has_covered(bearing)) return;
    const double turn = gaze_.turn_to_see(bearing);
    const int side = turn > 0 ? 0 : 1;
    least[side] = std::min(least[side], std::abs(turn));
    most[side] = std::max(most[side], std::abs(turn));
  });
  if (most == std::array<double, 2>{}) return std::nullopt;
  return least[0] <= least[1] ? most[0] : -most[1];
}

std::optional<GridPoint> View::nearest_footing() const {
  const Frame& frame = lattice_->frame;
  const auto leads_away = [&](GridPoint to) {
    const double bearing = bearing_of(to);
    bool is_away = true;
    for_each_unfree_site(site_of(position_), [&](GridPoint point) {
      is_away = is_away && std::cos(bearing_of(point) - bearing) < 0.2;
    });
    return is_away;
  };
  // A move of little more than a site stays within the margin, and is safe in any direction.
  const double harmless = 1.5 * lattice_->step();
  const Box box = box_around(site_of(position_), 3 + lattice_->footprint.reach() / 2);
  std::optional<GridPoint> nearest;
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) {
      const GridPoint point = centre({x, y});
      const double distance = frame.length(position_, point);
      if (is_clear({x, y}) && (!nearest || distance < frame.length(position_, *nearest)) &&
          (distance <= harmless || leads_away(point)))
        nearest = point;
    }
  }
  return nearest;
}

}  // namespace vernier::sensor_roadmap
