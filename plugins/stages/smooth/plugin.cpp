// Rounds each corner with the widest parabola that is free and within the cost allowed.
#include <algorithm>
#include <cmath>
#include <vernier/plugin.hpp>

#include "lib/paths/blend.hpp"
#include "lib/steering/bending.hpp"
#include "stages/smooth/easing.hpp"

namespace vernier::smooth {

class Smooth final : public Stage {
 public:
  static void describe(Description& about) {
    about.name = "smooth";
    about.summary =
        "Rounds the corners of the path as far as there is room, or eases a vehicle's steering";
    about.follows_scene = true;
    about.takes_vehicles = true;
    about.real("max_turn", 0.1, "A rounded corner turns by about this much at each of its states")
        .between(0.001, 3)
        .unit("rad");
    about.real("cost_tolerance", 0, "How much more a rounded corner may cost: 0.05 is 5%")
        .at_least(0);
    about
        .real("max_sharpness",
              "For a vehicle that steers: the most that its curvature may change in a unit of "
              "length. By default, it reaches full lock in half its turning radius")
        .above(0)
        .unit("1 / length^2");
  }

  explicit Smooth(const Setup& setup)
      : motions_(setup),
        max_turn_(setup["max_turn"].real()),
        tolerance_(setup["cost_tolerance"].real()) {
    const Chassis* const chassis = motions_.steered();
    if (setup.has("max_sharpness")) {
      if (chassis == nullptr) setup["max_sharpness"].refuse("it is for a vehicle that steers");
      sharpness_ = setup["max_sharpness"].real();
    } else if (chassis != nullptr) {
      sharpness_ = 2 * std::pow(steering::tightest_curvature(*chassis), 2);
    }
  }

  Path improve(const Path& path, Context context) override {
    if (motions_.is_on_line()) return path;
    if (motions_.steered() != nullptr) return ease_steering(path, motions_, sharpness_, context);
    const paths::Waypoints corners = paths::corners_of(path, motions_.space());
    paths::Waypoints points{corners.front()};
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
      const paths::Waypoints curve =
          round_corner(points.back(), corners[i - 1], corners[i], corners[i + 1], context);
      points.insert(points.end(), curve.begin(), curve.end());
    }
    points.push_back(corners.back());
    // Motions joined across waypoints in line have not been proved as one.
    Path smoothed = paths::path_through(points);
    return motions_.is_free(smoothed, context) ? smoothed : path;
  }

 private:
  /// `reached` is where the path so far ends, on the way from `before` to the corner.
  paths::Waypoints round_corner(const State& reached, const State& before, const State& corner,
                                const State& after, Context context) const {
    constexpr int tries = 6;
    const Space& space = motions_.space();
    const double half_turn = std::asin(
        std::min(1.0, paths::norm(paths::turn_at(before, corner, after, space), space) / 2));
    // A parabola turns fastest in its middle.
    const int pieces =
        static_cast<int>(std::ceil(2 * std::min(std::tan(half_turn), 10.0) / max_turn_));
    const double budget = motions_.cost({reached, corner, after});
    double reach = 0.49 * std::min(space.distance(before, corner), space.distance(corner, after));
    for (int i = 0; i < tries && pieces > 1 && !context.stopped(); ++i, reach /= 2) {
      const paths::Waypoints curve = paths::blend(before, corner, after, reach, pieces, space);
      paths::Waypoints stretch = curve;
      stretch.insert(stretch.begin(), reached);
      stretch.push_back(after);
      const double extra = tolerance_ * motions_.cost({curve.front(), corner, curve.back()});
      if (motions_.allows(stretch, budget + extra, context)) return curve;
    }
    return {corner};
  }

  paths::Motions motions_;
  double max_turn_;
  double tolerance_;
  double sharpness_ = 0;
};

}  // namespace vernier::smooth

VERNIER_PLUGIN(vernier::smooth::Smooth)
