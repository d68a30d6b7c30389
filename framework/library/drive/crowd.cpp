#include "drive/crowd.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace vernier::host {
namespace {

using Planar = std::complex<double>;
constexpr double person_radius = Trace::person_radius;
constexpr double stride = 0.1;
/// People are drawn to places this far from the robot.
constexpr double haunt = 5;

Planar planar(Point point) { return {point.x, point.y}; }
Point point_of(Planar place) { return {place.real(), place.imag()}; }
double cross_of(Planar a, Planar b) { return (std::conj(a) * b).imag(); }

double distance_to_segment(Point point, Point from, Point to) {
  const Planar way = planar(to) - planar(from);
  const Planar offset = planar(point) - planar(from);
  return std::abs(offset - way * (from == to ? 0 : std::clamp((offset / way).real(), 0.0, 1.0)));
}

/// Returns the multiple of `way` at which a ray crosses a segment, or infinity.
double ray_to_segment(Point origin, Planar way, Point from, Point to) {
  const Planar along = planar(to) - planar(from);
  const Planar offset = planar(from) - planar(origin);
  const double slant = cross_of(way, along);
  if (slant == 0) return unbounded;
  const double reach = cross_of(offset, along) / slant;
  const double share = cross_of(offset, way) / slant;
  return reach >= 0 && share >= 0 && share <= 1 ? reach : unbounded;
}

/// Does the same for a disc, and a `way` of length 1.
double ray_to_disc(Point origin, Planar way, Point middle, double radius) {
  const Planar seen = (planar(middle) - planar(origin)) * std::conj(way);
  if (seen.real() < 0 || std::abs(seen.imag()) > radius) return unbounded;
  return std::max(0.0, seen.real() - std::sqrt(radius * radius - seen.imag() * seen.imag()));
}

double distance_between(Point a, Point b, Point c, Point d) {
  if (ray_to_segment(a, planar(b) - planar(a), c, d) <= 1) return 0;
  return std::min({distance_to_segment(a, c, d), distance_to_segment(b, c, d),
                   distance_to_segment(c, a, b), distance_to_segment(d, a, b)});
}

Planar random_in_disc(std::mt19937_64& random) {
  const double radius = std::sqrt(random_unit(random));
  return std::polar(radius, 2 * std::numbers::pi * random_unit(random));
}

std::vector<Value> doors_in(Value options) {
  return options.has("door") ? options["door"].items() : std::vector<Value>();
}

}  // namespace

void require_sound_doors(Value options, const Frame& map) {
  for (const Value door : doors_in(options)) {
    if (door.has("opens") && door["opens"].integer() <= door["shuts"].integer())
      door["opens"].refuse("it must be later than `shuts`");
    const auto is_on_map = [&](const char* end) {
      return map.contains(map.to_grid(to_point(door[end].reals())));
    };
    if (!is_on_map("from") && !is_on_map("to")) door["from"].refuse("the door is off the map");
  }
}

template <class Self, class Visit>
void Crowd::for_each_body(Self& self, Visit visit) {
  for (auto& person : self.people_) visit(person.body);
  for (auto& door : self.doors_) {
    if (door.body.is_solid) visit(door.body);
  }
}

Crowd::Crowd(const World& world, Value options, Point robot, Point goal, Context context)
    : world_(world), robot_radius_(world.space().radius), random_(context.seed()) {
  for (const Value door : doors_in(options)) {
    const Point from = to_point(door["from"].reals());
    const Point to = to_point(door["to"].reals());
    context.trace("doors", TraceShape::lines, std::array{from.x, from.y, to.x, to.y});
    doors_.push_back({{from, to, 0, false},
                      door["shuts"].integer(),
                      door.has("opens") ? door["opens"].integer() : INT64_MAX});
  }
  swing_doors(robot);
  // They begin all along the way. A cramped place may not have room for every one.
  const std::int64_t count = options["people"].integer();
  for (std::int64_t tries = 1000 * count; tries > 0 && std::ssize(people_) < count; --tries) {
    const Planar on_line = planar(robot) + (planar(goal) - planar(robot)) * random_unit(random_);
    const Planar offset = haunt * random_in_disc(random_);
    const Point place = point_of(on_line + offset);
    if (can_walk(place, place, {robot, robot, robot_radius_}, context))
      people_.push_back({{place, place, person_radius}, std::arg(-offset)});
  }
}

void Crowd::obstruct(Scan& scan) {
  const Point origin{scan.pose.x, scan.pose.y};
  for_each_body(*this, [](Body& body) { body.is_seen = false; });
  for (std::size_t ray = 0; ray < scan.ranges.size() && people_.size() + doors_.size() > 0; ++ray) {
    const Planar way = std::polar(1.0, scan.bearing(ray));
    double nearest = std::min<double>(scan.ranges[ray], scan.range_max);
    Body* met = nullptr;
    for_each_body(*this, [&](Body& body) {
      const double range = body.radius > 0 ? ray_to_disc(origin, way, body.from, body.radius)
                                           : ray_to_segment(origin, way, body.from, body.to);
      if (range < nearest) std::tie(nearest, met) = std::pair(range, &body);
    });
    if (met == nullptr) continue;
    met->is_seen = true;
    scan.ranges[ray] = nearest < scan.range_min ? -blocked : static_cast<float>(nearest);
  }
}

Crowd::Meeting Crowd::meeting(Point from, Point to) const {
  Meeting worst = Meeting::nothing;
  for_each_body(*this, [&](const Body& body) {
    if (distance_between(from, to, body.from, body.to) < robot_radius_ + body.radius)
      worst = std::max(worst, body.is_seen ? Meeting::seen : Meeting::unseen);
  });
  return worst;
}

bool Crowd::can_walk(Point from, Point to, const Body& robot, Context context) const {
  const auto stays_off = [&](const Body& body) {
    return !body.is_solid ||
           distance_to_segment(to, body.from, body.to) > body.radius + person_radius + stride / 2;
  };
  const std::array<double, 2> first{from.x, from.y};
  const std::array<double, 2> last{to.x, to.y};
  return stays_off(robot) && std::ranges::all_of(doors_, stays_off, &Door::body) &&
         world_.space().joint_past_limit(last) == nullptr &&
         world_.checker().is_free(first, last, context);
}

void Crowd::walk(Person& person, const Body& robot, Context context) {
  const Point from = person.body.from;
  for (int tries = 0; tries < 12; ++tries, person.heading = std::arg(random_in_disc(random_))) {
    const Point to = point_of(planar(from) + std::polar(stride, person.heading));
    if (!can_walk(from, to, robot, context)) continue;
    person.body.from = person.body.to = to;
    if (random_unit(random_) < 0.02)
      person.heading = std::arg(planar(robot.to) + haunt * random_in_disc(random_) - planar(to));
    return;
  }
}

void Crowd::swing_doors(Point robot) {
  for (Door& door : doors_) {
    // A door does not shut on the robot.
    door.body.is_solid =
        step_ >= door.shuts && step_ < door.opens &&
        (door.body.is_solid ||
         distance_to_segment(robot, door.body.from, door.body.to) > robot_radius_ + stride);
  }
}

void Crowd::pass_step(Point from, Point to, Context context) {
  constexpr double least_strides = 3;
  const double strides =
      std::clamp(std::abs(planar(to) - planar(from)) / stride, least_strides, 1e3);
  for (Person& person : people_) {
    for (int i = 0; i < strides; ++i) walk(person, {from, to, robot_radius_}, context);
  }
  ++step_;
  swing_doors(to);
}

void Crowd::show_in(Trace::Moment& moment) const {
  for_each_body(*this, [&](const Body& body) {
    std::vector<double>& numbers = body.radius > 0 ? moment.people : moment.doors;
    numbers.insert(numbers.end(), {body.from.x, body.from.y});
    if (body.radius == 0) numbers.insert(numbers.end(), {body.to.x, body.to.y});
  });
}

}  // namespace vernier::host
