#include "slopes.hpp"

#include <fmt/format.h>

#include <numbers>

namespace vernier::raster {
namespace {

constexpr std::array limit_keys{"max_uphill", "max_downhill", "max_side_slope"};

/// A Crossing follows one coordinate of a motion through the patches. Centres are at whole numbers.
struct Crossing {
  Crossing(double start, double end)
      : from(start - 0.5),
        delta(end - start),
        square(static_cast<int>(from + 1) - 1),
        is_on_line(delta == 0 && from == square),
        per_square(delta == 0 ? 0 : 1 / std::abs(delta)) {
    if (delta < 0 && from == square) --square;
    if (delta != 0) next = (delta > 0 ? square + 1 - from : from - square) * per_square;
  }
  double at(double fraction) const { return from + fraction * delta; }
  void advance() {
    square += delta > 0 ? 1 : -1;
    next += per_square;
  }

  double from;
  double delta;
  int square;
  bool is_on_line;
  double per_square;
  /// At this fraction of the motion, it leaves the square.
  double next = 2;
};

/// Returns the mean of the part above zero of a value that runs linearly between two others.
double mean_above_zero(double first, double last) {
  const auto [low, high] = std::minmax(first, last);
  return low >= 0 ? (low + high) / 2 : high <= 0 ? 0 : high * high / (2 * (high - low));
}

}  // namespace

void Slopes::declare(Parameters& parameters) {
  const auto limit = [&](const char* key, const std::string& what) {
    parameters
        .real(key, "For elevations: the steepest slope " + what + ". It needs `directed_search`")
        .above(0)
        .at_most(89.9)
        .unit("degrees");
  };
  limit(limit_keys[uphill], "that a motion may climb");
  limit(limit_keys[downhill], "that a motion may descend");
  limit(limit_keys[sideways], "across a motion");
  parameters
      .real("uphill_cost",
            "For elevations: the cost of climbing one unit of height. It needs `directed_search`")
      .between(0, 1e6);
  parameters.real("downhill_cost", "The same for descending").between(0, 1e6);
  parameters.boolean("geojson_heights", false,
                     "For elevations: GeoJSON results have the height as a third coordinate");
}

const char* Slopes::directed_key(const Setup& setup) {
  for (const char* key :
       {limit_keys[0], limit_keys[1], limit_keys[2], "uphill_cost", "downhill_cost"}) {
    if (setup.has(key)) return key;
  }
  return nullptr;
}

Slopes::Slopes(Surface surface, const Setup& setup)
    : surface_(std::move(surface)),
      flags_((surface_.is_empty() ? 0 : VERNIER_ELEVATION_KNOWN) |
             (setup["geojson_heights"].boolean() ? VERNIER_ELEVATION_IN_GEOJSON : 0)),
      is_directed_(directed_key(setup) != nullptr),
      uphill_cost_(setup.has("uphill_cost") ? setup["uphill_cost"].real() : 0),
      downhill_cost_(setup.has("downhill_cost") ? setup["downhill_cost"].real() : 0) {
  constexpr std::array faults{"climbs", "descends", "leans sideways"};
  for (const Limit limit : {uphill, downhill, sideways}) {
    const char* const key = setup.has(limit_keys[limit]) ? limit_keys[limit] : "max_slope";
    const double degrees = setup[key].real();
    steepest_[limit] = std::tan(degrees * std::numbers::pi / 180) * (1 + 1e-9);
    reasons_[limit] = fmt::format("{} by more than map.{} = {}", faults[limit], key, degrees);
  }
}

void Slopes::heights(std::span<const GridPoint> points, double* out) const {
  for (const GridPoint point : points) *out++ = surface_.height_at(point);
}

Slopes::Traverse Slopes::traverse(const GridMotion& motion) const {
  const Frame& frame = surface_.frame();
  Crossing x(motion.from.x, motion.to.x);
  Crossing y(motion.from.y, motion.to.y);
  // Rounding may cut a sliver this long, as a fraction, from a patch that the motion only touches.
  const double sliver = 10 * grid_tolerance / std::max(std::abs(x.delta), std::abs(y.delta));
  if (sliver >= 1) return {};
  const double length = frame.length(motion.from, motion.to);
  const double per_length = 1 / length;
  const double aspect = frame.cell_height() / frame.cell_width();

  // These are slopes times the motion's length, ahead and to one side, at two fractions of it.
  struct Rises {
    std::array<double, 2> ahead;
    double aside;
  };
  const auto rises_in = [&](Cell square, std::array<double, 2> fractions) {
    const Cell first = surface_.patch_for(square);
    const Patch ground = surface_.patch(first);
    Rises rises{};
    for (int i = 0; i < 2; ++i) {
      const double by_x = ground.by_x + ground.twist * (y.at(fractions[i]) - first.y);
      const double by_y = ground.by_y + ground.twist * (x.at(fractions[i]) - first.x);
      rises.ahead[i] = by_x * x.delta + by_y * y.delta;
      rises.aside =
          std::max(rises.aside, std::abs(by_y * x.delta / aspect - by_x * y.delta * aspect));
    }
    return rises;
  };

  Traverse whole;
  for (double done = 0; done < 1;) {
    const double reached = std::min({x.next, y.next, 1.0});
    if (reached - done > sliver) {
      auto [ahead, aside] = rises_in({x.square, y.square}, {done, reached});
      // Along the edge between two patches, each has a slope of its own to the side.
      if (x.is_on_line)
        aside = std::max(aside, rises_in({x.square - 1, y.square}, {done, reached}).aside);
      if (y.is_on_line)
        aside = std::max(aside, rises_in({x.square, y.square - 1}, {done, reached}).aside);
      if (!(std::max(ahead[0], ahead[1]) * per_length <= steepest_[uphill]))
        return {.broken = uphill};
      if (-std::min(ahead[0], ahead[1]) * per_length > steepest_[downhill])
        return {.broken = downhill};
      if (aside * per_length > steepest_[sideways]) return {.broken = sideways};
      const double ascent = mean_above_zero(ahead[0], ahead[1]);
      whole.ascent += (reached - done) * ascent;
      whole.descent += (reached - done) * (ascent - (ahead[0] + ahead[1]) / 2);
    }
    done = reached;
    (x.next <= y.next ? x : y).advance();
  }
  return whole;
}

void Slopes::extra_costs(std::span<const GridMotion> motions, double* costs) const {
  for (const GridMotion& motion : motions) {
    const auto [ascent, descent, broken] = traverse(motion);
    *costs++ = broken != none ? blocked : uphill_cost_ * ascent + downhill_cost_ * descent;
  }
}

void Slopes::least_costs(std::span<const GridMotion> motions, double rate, double* bounds) const {
  const std::array run_per_rise{1 / steepest_[uphill], 1 / steepest_[downhill]};
  for (const auto [from, to] : motions) {
    const double rise = surface_.height_at(to) - surface_.height_at(from);
    const double up = std::max(0.0, rise);
    const double down = std::max(0.0, -rise);
    const double run = up * run_per_rise[uphill] + down * run_per_rise[downhill];
    *bounds++ = rate * std::max(surface_.frame().length(from, to), run) + uphill_cost_ * up +
                downhill_cost_ * down;
  }
}

const char* Slopes::violation(const GridMotion& motion) const {
  const Limit broken = traverse(motion).broken;
  return broken != none ? reasons_[broken].c_str() : nullptr;
}

}  // namespace vernier::raster
