#include "stages/retime/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vernier/error.hpp>

namespace vernier::retime {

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

class KnotSampler {
 public:
  KnotSampler(const Trajectory& trajectory, double window, double time_step, const Space& space)
      : trajectory_(trajectory), window_(window), time_step_(time_step), space_(space) {}

  Path run() && {
    const std::vector<double> knots = trajectory_.knots(window_);
    require_room((trajectory_.duration() + window_) / time_step_, trajectory_.duration(),
                 "time_step");
    Sample last = sample(knots.front());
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

  Sample sample(double time) const {
    return {time, within_limits(trajectory_.at(time, window_), space_)};
  }
  void add(const Sample& state) { add_state(path_, state.time + window_ / 2, state.instant); }

  /// Adds the first state, and those that are needed before the second.
  void add_until(const Sample& first, const Sample& second, int depth = 0) {
    // Far from the origin, rounding alone may exceed the chord error.
    constexpr int deepest = 4;
    const double duration = second.time - first.time;
    // Cutting a curve into n parts divides its deviation by about n squared.
    const double for_shape =
        std::sqrt(deviation(first.instant, second.instant, duration, space_) / chord_error);
    const auto count = static_cast<std::size_t>(
        std::ceil(std::max(std::min(for_shape, 1e4), duration / time_step_)));
    if (count <= 1 || depth == deepest) return add(first);
    Sample from = first;
    for (std::size_t i = 1; i <= count; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(count);
      Sample to = i == count ? second : sample(first.time + share * duration);
      add_until(from, to, depth + 1);
      from = std::move(to);
    }
  }

  const Trajectory& trajectory_;
  double window_;
  double time_step_;
  const Space& space_;
  Path path_;
};

}  // namespace

Path sample_at_knots(const Trajectory& trajectory, double window, double time_step,
                     const Space& space) {
  return KnotSampler(trajectory, window, time_step, space).run();
}

Path sample_evenly(const Trajectory& trajectory, double window, double period, const Space& space) {
  const double periods = std::ceil((trajectory.duration() + window) / period - 1e-9);
  require_room(periods, trajectory.duration(), "rate");
  Path path;
  const auto last = std::max<std::size_t>(1, static_cast<std::size_t>(periods));
  for (std::size_t i = 0; i <= last; ++i) {
    const double time = static_cast<double>(i) * period;
    const double own_time = i == last ? trajectory.duration() + window : time - window / 2;
    add_state(path, time, within_limits(trajectory.at(own_time, window), space));
  }
  return path;
}

}  // namespace vernier::retime
