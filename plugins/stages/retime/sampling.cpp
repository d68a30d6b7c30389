#include "stages/retime/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vernier/trajectory.hpp>

#include "lib/base/cancel_check.hpp"
#include "stages/retime/spline.hpp"

namespace vernier::retime {

Spacing::Spacing(double time_step, double period, const Path& path, const Limits& limits)
    : longest(time_step), is_even(period > 0) {
  // The share of a limit that rounding may add to a rate.
  constexpr double noise = 3e-5;
  // Values are rounded by their size, and times by the distance that has been covered.
  JointVector rounding(path.dimension);
  for (std::size_t j = 0; j < path.dimension; ++j) {
    double size = std::abs(path[0][j]);
    for (std::size_t i = 1; i < path.size(); ++i) size += 2 * std::abs(path[i][j] - path[i - 1][j]);
    rounding[j] = std::numeric_limits<double>::epsilon() * size;
  }
  shortest = std::max({2e-5, std::sqrt(6 * limits.acceleration.time_for(rounding) / noise),
                       std::cbrt(12 * limits.jerk.time_for(rounding) / noise)});
  // Few controllers have a cycle of under a millisecond.
  tick = is_even ? period : std::max(shortest, 1e-3);
}

Spacing Spacing::at_speed(double share) const {
  Spacing own = *this;
  own.longest *= share;
  own.tick *= is_even ? share : 1;
  return own;
}

void require_room(double count, double duration, const char* key) {
  if (count <= 1e7) return;
  throw InputError(
      fmt::format("retime: the trajectory takes {:.3g} s, which is more than ten million states; "
                  "raise the limits, or change {}",
                  duration, key));
}

void add_state(Path& path, double time, const Instant& instant) {
  const auto append = [](std::vector<double>& all, StateView values) {
    all.insert(all.end(), values.begin(), values.end());
  };
  path.add(instant.position);
  path.times.push_back(time);
  append(path.velocities, instant.velocity);
  append(path.accelerations, instant.acceleration);
}

Path standing_still(const Path& path, double duration) {
  Path still;
  add_state(still, 0, rest_at(JointVector(path.front())));
  if (duration > 0) add_state(still, duration, rest_at(JointVector(path.back())));
  return still;
}

namespace {

/// How far a step from the start of a chord ends from that chord.
double distance_from_chord(const JointVector& step, const JointVector& chord, const Space& space) {
  double along = 0;
  double square = 0;
  for (std::size_t j = 0; j < chord.size(); ++j) {
    const double weight = space.joints[j].weight * space.joints[j].weight;
    along += weight * step[j] * chord[j];
    square += weight * chord[j] * chord[j];
  }
  return space.distance(step, (square > 0 ? std::clamp(along / square, 0.0, 1.0) : 0) * chord);
}

/// Bound on how far the cubic between two instants strays from their chord. As a Bezier curve, it
/// is a weighted mean of its ends and two control points, which never weigh more than 3/4 together.
double deviation(const Instant& from, const Instant& to, double duration, const Space& space) {
  const JointVector chord = to.position - from.position;
  return 0.75 * std::max(distance_from_chord(duration / 3 * from.velocity, chord, space),
                         distance_from_chord(duration / 3 * to.velocity, chord, space));
}

/// The average of positions at a joint's limit may round to just beyond it.
Instant within_limits(Instant instant, const Space& space) {
  for (std::size_t j = 0; j < space.dimension(); ++j) {
    const double inside =
        std::clamp(instant.position[j], space.joints[j].lower, space.joints[j].upper);
    if (!space.joints[j].wraps && std::abs(inside - instant.position[j]) < 1e-11)
      instant.position[j] = inside;
  }
  return instant;
}

/// Takes a state at each knot of a curve, and as many between them as its shape and the spacing
/// need.
class KnotSampler {
 public:
  using Curve = std::function<Instant(double)>;

  KnotSampler(Curve curve, const Spacing& spacing, const Space& space, Context context)
      : curve_(std::move(curve)), spacing_(spacing), space_(space), cancel_(context) {}

  Path run(const std::vector<double>& knots) && {
    start_ = knots.front();
    require_room((knots.back() - start_) / spacing_.longest, knots.back() - start_, "time_step");
    Sample last = sample(start_);
    for (const double knot : std::span(knots).subspan(1)) {
      Sample next = sample(knot);
      add_until(last, next);
      last = std::move(next);
    }
    add(last);
    return std::move(path_);
  }

 private:
  struct Sample {
    double time;
    Instant instant;
  };

  Sample sample(double time) const { return {time, within_limits(curve_(time), space_)}; }
  void add(const Sample& state) {
    cancel_.step();
    add_state(path_, state.time - start_, state.instant);
  }

  /// Adds the first state, and those that are needed before the second.
  void add_until(const Sample& first, const Sample& second, int depth = 0) {
    // Far from the origin, rounding alone may exceed the chord error.
    constexpr int deepest = 4;
    const double duration = second.time - first.time;
    // Cutting a curve into n parts divides its deviation by about n squared.
    const double for_shape =
        std::sqrt(deviation(first.instant, second.instant, duration, space_) / chord_error);
    const double most = std::min(std::floor(duration / spacing_.shortest), 1e4);
    const auto count = static_cast<std::size_t>(
        std::ceil(std::max(std::min(for_shape, most), duration / spacing_.longest - 1e-12)));
    if (count <= 1 || depth == deepest) return add(first);
    Sample from = first;
    for (std::size_t i = 1; i <= count; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(count);
      Sample to = i == count ? second : sample(first.time + share * duration);
      add_until(from, to, depth + 1);
      from = std::move(to);
    }
  }

  Curve curve_;
  const Spacing& spacing_;
  const Space& space_;
  base::CancelCheck cancel_;
  /// The time of the first knot.
  double start_ = 0;
  Path path_;
};

Path sample_evenly(const Spline& spline, double period, const Space& space, Context context) {
  require_room(spline.last_tick(), spline.last_tick() * period, "rate");
  Path path;
  base::CancelCheck cancel(context);
  for (int i = 0; i <= spline.last_tick(); ++i) {
    cancel.step();
    add_state(path, i * period, within_limits(spline.at_tick(i), space));
  }
  return path;
}

}  // namespace

Path sample(const Trajectory& trajectory, double window, const Spacing& spacing, const Space& space,
            Context context) {
  const Spline spline(trajectory, window, spacing.tick);
  if (spacing.is_even) return sample_evenly(spline, spacing.tick, space, context);
  const std::vector<double> knots = trajectory.knots(window);
  const auto are_too_close = [&](double a, double b) { return b - a < spacing.shortest; };
  if (std::ranges::adjacent_find(knots, are_too_close) != knots.end()) {
    return KnotSampler([&](double time) { return spline.at(time); }, spacing, space, context)
        .run(spline.knots());
  }
  return KnotSampler([&](double time) { return trajectory.at(time, window); }, spacing, space,
                     context)
      .run(knots);
}

std::optional<Trajectory> phases_of(const Path& states, const Limits& limits) {
  constexpr double rounding = 1e-6;
  if (states.times.size() < 2) return std::nullopt;
  std::vector<Phase> phases;
  double hardest = 0;
  for (std::size_t i = 0; i + 1 < states.size(); ++i) {
    const double duration = states.times[i + 1] - states.times[i];
    const JointVector velocity(states.velocity(i));
    const Phase step{{JointVector(states[i]), velocity,
                      1 / duration * (JointVector(states.velocity(i + 1)) - velocity)},
                     duration};
    const JointVector miss = step.position_after(duration) - JointVector(states[i + 1]);
    if (!(limits.acceleration.time_for(miss) < rounding * duration * duration + 1e-14))
      return std::nullopt;
    const double speed = limits.velocity.time_for(velocity);
    const double effort = limits.acceleration.time_for(step.start.acceleration);
    if (speed > 1 + rounding || (effort < rounding && speed < 0.99)) return std::nullopt;
    hardest = std::max(hardest, effort);
    if (!phases.empty() && limits.acceleration.time_for(step.start.acceleration -
                                                        phases.back().start.acceleration) < 1e-9) {
      phases.back().duration += duration;
    } else {
      phases.push_back(step);
    }
  }
  const bool rests = limits.velocity.time_for(states.velocity(0)) +
                         limits.velocity.time_for(states.velocity(states.size() - 1)) ==
                     0;
  if (!rests || std::abs(hardest - 1) > rounding) return std::nullopt;
  return Trajectory(std::move(phases), states.back());
}

Path sample_slowly_enough(const Spacing& spacing, const std::function<Path(const Spacing&)>& make,
                          const std::function<double(const Path&)>& allowed_share) {
  constexpr int most_tries = 8;
  double share = 1;
  for (int i = 1;; ++i) {
    Path states = make(spacing.at_speed(share));
    const double allowed = allowed_share(states);
    if (share <= allowed || i == most_tries) {
      slow_down(states, std::min(share, allowed));
      return states;
    }
    share = allowed * (1 - 1e-3 * i * i);
  }
}

}  // namespace vernier::retime
