#include "stages/retime/timing.hpp"

#include <algorithm>
#include <cmath>

#include "common/motions/blend.hpp"

namespace vernier::retime {
namespace {

/// The straight way from one corner to the next. Speeds are along it.
struct Leg {
  State direction;
  double length;
  double max_speed;
  double max_acceleration;
};

struct Corner {
  /// How far the blend reaches along both legs; 0 at a stop.
  double reach = 0;
  double speed = 0;
  Waypoints curve{};
};

State scaled(State vector, double factor) {
  for (double& value : vector) value *= factor;
  return vector;
}

class Timing {
 public:
  Timing(Waypoints points, const Motions& motions, const Limits& limits, double time_step)
      : points_(std::move(points)), motions_(motions), limits_(limits), time_step_(time_step) {
    for (std::size_t i = 0; i < points_.size(); ++i) corners_.push_back({0, 0, {points_[i]}});
    for (std::size_t i = 1; i < points_.size(); ++i) {
      const double length = motions.length(points_[i - 1], points_[i]);
      State direction = points_[i];
      for (std::size_t j = 0; j < direction.size(); ++j)
        direction[j] = (direction[j] - points_[i - 1][j]) / length;
      const double max_speed = std::min(limits.velocity.along(direction, motions.space()),
                                        limits.tool.along(direction, points_[i - 1], points_[i]));
      legs_.push_back(
          {direction, length, max_speed, limits.acceleration.along(direction, motions.space())});
    }
  }

  void blend_corners(Context context) {
    for (std::size_t i = 1; i < legs_.size() && !context.stopped(); ++i) blend_corner(i, context);
  }

  /// Lowers each corner's speed to what can be reached from the last, and shed before the next.
  void fit_speeds() {
    const auto bound = [&](std::size_t leg, const Corner& from, Corner& to) {
      const double gained = 2 * legs_[leg].max_acceleration * straight_length(leg);
      to.speed = std::min(to.speed, std::sqrt(from.speed * from.speed + gained));
    };
    for (std::size_t i = 0; i < legs_.size(); ++i) bound(i, corners_[i], corners_[i + 1]);
    for (std::size_t i = legs_.size(); i-- > 0;) bound(i, corners_[i + 1], corners_[i]);
  }

  Path sample() {
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      if (corners_[i].reach > 0) sample_blend(i);
      sample_leg(i);
    }
    const State rest(points_.back().size());
    add(points_.back(), rest, rest, 0);
    return std::move(trajectory_);
  }

 private:
  double straight_length(std::size_t leg) const {
    return legs_[leg].length - corners_[leg].reach - corners_[leg + 1].reach;
  }
  State turn(std::size_t i) const {
    return turn_at(points_[i - 1], points_[i], points_[i + 1], motions_.space());
  }

  void blend_corner(std::size_t i, Context context) {
    constexpr int tries = 5;
    // The farthest that the parabola may stray from the chords that are proved.
    constexpr double chord_error = 1e-4;
    const Space& space = motions_.space();
    // At speed v, a blend of reach d has the acceleration turn * v^2 / 2d.
    const double grip = 2 * limits_.acceleration.along(turn(i), space);
    const double full_speed = std::min(legs_[i - 1].max_speed, legs_[i].max_speed);
    // A third of each leg stays straight, since only there can the speed change.
    double reach =
        std::min({legs_[i - 1].length / 3, legs_[i].length / 3, full_speed * full_speed / grip});
    for (int attempt = 0; attempt < tries; ++attempt, reach /= 3) {
      const double speed = std::sqrt(grip * reach);
      const double for_shape = std::sqrt(reach * norm(turn(i), space) / (4 * chord_error));
      // Doubled, because the speed may yet have to fall by almost half.
      const double for_time = 4 * reach / speed / time_step_;
      const int pieces = static_cast<int>(std::ceil(std::min(std::max(for_shape, for_time), 1e4)));
      Waypoints curve = blend(points_[i - 1], points_[i], points_[i + 1], reach, pieces, space);
      if (motions_.allows(curve, motions_.cost({curve.front(), points_[i], curve.back()}),
                          context)) {
        corners_[i] = {reach, speed, std::move(curve)};
        return;
      }
    }
  }

  void add(const State& state, const State& velocity, const State& acceleration, double duration) {
    constexpr std::size_t most_states = 10'000'000;
    if (trajectory_.times.size() == most_states) {
      throw InputError("retime: this time_step would make more than ten million states");
    }
    trajectory_.add(state);
    trajectory_.times.push_back(now_);
    trajectory_.velocities.insert(trajectory_.velocities.end(), velocity.begin(), velocity.end());
    trajectory_.accelerations.insert(trajectory_.accelerations.end(), acceleration.begin(),
                                     acceleration.end());
    now_ += duration;
  }

  void sample_blend(std::size_t i) {
    const Corner& corner = corners_[i];
    const double duration = 2 * corner.reach / corner.speed;
    const auto pieces = static_cast<double>(corner.curve.size() - 1);
    const State acceleration = scaled(turn(i), corner.speed / duration);
    for (std::size_t k = 0; k + 1 < corner.curve.size(); ++k) {
      const State heading =
          interpolate(legs_[i - 1].direction, legs_[i].direction, static_cast<double>(k) / pieces);
      add(corner.curve[k], scaled(heading, corner.speed), acceleration, duration / pieces);
    }
  }

  /// Speeds up, cruises and slows down.
  void sample_leg(std::size_t i) {
    const Leg& leg = legs_[i];
    const double a = leg.max_acceleration;
    const double length = straight_length(i);
    const double entry = corners_[i].speed;
    const double exit = corners_[i + 1].speed;
    const double peak =
        std::min(leg.max_speed, std::sqrt(a * length + (entry * entry + exit * exit) / 2));
    const double cruise = length - (2 * peak * peak - entry * entry - exit * exit) / (2 * a);
    struct Phase {
      double speed;
      double acceleration;
      double duration;
    };
    double covered = 0;
    for (const Phase& phase : {Phase{entry, a, (peak - entry) / a}, Phase{peak, 0, cruise / peak},
                               Phase{peak, -a, (peak - exit) / a}}) {
      if (phase.duration < 1e-7 * length / peak) continue;
      const auto distance_at = [&](double t) {
        return covered + (phase.speed + phase.acceleration * t / 2) * t;
      };
      const auto count =
          static_cast<std::int64_t>(std::ceil(std::min(phase.duration / time_step_, 1e12)));
      const double step = phase.duration / static_cast<double>(count);
      for (std::int64_t k = 0; k < count; ++k) {
        const double t = step * static_cast<double>(k);
        add(interpolate(corners_[i].curve.back(), corners_[i + 1].curve.front(),
                        distance_at(t) / length),
            scaled(leg.direction, phase.speed + phase.acceleration * t),
            scaled(leg.direction, phase.acceleration), step);
      }
      covered = distance_at(phase.duration);
    }
  }

  Waypoints points_;
  const Motions& motions_;
  const Limits& limits_;
  double time_step_;
  std::vector<Leg> legs_;
  std::vector<Corner> corners_;
  Path trajectory_;
  double now_ = 0;
};

}  // namespace

Path make_trajectory(const Path& path, const Motions& motions, const Limits& limits,
                     double time_step, bool blends, Context context) {
  Timing timing(corners_of(path, motions.space()), motions, limits, time_step);
  if (blends) timing.blend_corners(context);
  timing.fit_speeds();
  return timing.sample();
}

}  // namespace vernier::retime
