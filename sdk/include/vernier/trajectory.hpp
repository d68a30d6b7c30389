// These functions describe how a robot moves between a trajectory's states, and prove it free.
//
// A step is the motion from one state to the next. A controller plays it as the cubic that has the
// positions and velocities of both states. The host's final check uses these functions, so a
// trajectory that passes `check_curve` passes the host's proof too.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vernier/tube_checker.hpp>

namespace vernier {

/// Returns the radius that a tube around a straight motion needs to hold `state`. The radius is
/// measured from the point of the motion that is nearest to the state.
inline double tube_radius_for(StateView state, StateView from, StateView to) {
  double along = 0;
  double square = 0;
  for (std::size_t j = 0; j < from.size(); ++j) {
    along += (state[j] - from[j]) * (to[j] - from[j]);
    square += (to[j] - from[j]) * (to[j] - from[j]);
  }
  const double share = along > 0 ? std::min(along / square, 1.0) : 0;
  double radius = 0;
  for (std::size_t j = 0; j < from.size(); ++j)
    radius = std::max(radius, std::abs(state[j] - from[j] - share * (to[j] - from[j])));
  return radius;
}

/// A Bezier is a polynomial curve that lasts `duration` seconds. It runs from its first control
/// point to its last, and stays inside the convex hull of all of them.
struct Bezier {
  Path points;
  double duration = 0;

  /// Returns the cubic from state `step` to the next state, whose time must be later.
  static Bezier of_step(const Path& trajectory, std::size_t step) {
    const std::size_t count = trajectory.dimension;
    const double time = trajectory.times[step + 1] - trajectory.times[step];
    Bezier cubic{{count, std::vector<double>(4 * count)}, time};
    for (std::size_t j = 0, from = step * count, to = from + count; j < count; ++j, ++from, ++to) {
      double* const column = &cubic.points.values[j];
      column[0] = trajectory.values[from];
      column[count] = trajectory.values[from] + time / 3 * trajectory.velocities[from];
      column[2 * count] = trajectory.values[to] - time / 3 * trajectory.velocities[to];
      column[3 * count] = trajectory.values[to];
    }
    return cubic;
  }

  /// Returns the derivative by time. This curve must have at least two control points.
  Bezier derivative() const {
    const double factor = static_cast<double>(points.size() - 1) / duration;
    return {merged([&](double from, double to) { return factor * (to - from); }), duration};
  }

  /// Returns the state after the fraction `share` of the duration.
  State at(double share) const {
    State rest = points.values;
    for (; rest.size() > points.dimension; rest.resize(rest.size() - points.dimension)) {
      for (std::size_t i = 0; i + points.dimension < rest.size(); ++i)
        rest[i] += share * (rest[i + points.dimension] - rest[i]);
    }
    return rest;
  }

  /// Splits the curve into its first and second halves, by de Casteljau's method.
  std::pair<Bezier, Bezier> halves() const {
    std::pair<Bezier, Bezier> parts{{{}, duration / 2}, {{points.dimension}, duration / 2}};
    std::vector<double>& second = parts.second.points.values;
    const auto middle = [](double from, double to) { return from / 2 + to / 2; };
    for (Bezier rest = *this; !rest.points.empty(); rest.points = rest.merged(middle)) {
      parts.first.points.add(rest.points.front());
      second.insert(second.begin(), rest.points.back().begin(), rest.points.back().end());
    }
    return parts;
  }

  /// Returns the greatest value that a convex function of a state takes on the curve, to one part
  /// in a million, or `floor` if that is greater. `floor` must be above 0.
  template <class Convex>
  double greatest(const Convex& function, double floor) const {
    floor = std::max({floor, function(points.front()), function(points.back())});
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      const double bound = function(points[i]);
      if (bound == HUGE_VAL) return bound;
      if (bound > floor * (1 + 1e-6)) {
        const auto [first, second] = halves();
        return second.greatest(function, first.greatest(function, floor));
      }
    }
    return floor;
  }

  /// Returns the radius of a tube that holds this curve, around the straight motion between its
  /// ends. The curve must be a cubic. The radius is 0 if the curve is straight but for rounding.
  double tube_radius() const {
    const double farthest = std::max(tube_radius_for(points[1], points[0], points[3]),
                                     tube_radius_for(points[2], points[0], points[3]));
    double largest = 0;
    for (const double value : points[0]) largest = std::max(largest, std::abs(value));
    // Together, the two inner points never have more than 3/4 of the weight in a point of the
    // curve.
    return farthest > 1e-10 + 1e-14 * largest ? 0.75 * farthest : 0;
  }

 private:
  /// Merges each two neighbouring control points into one point.
  template <class Merge>
  Path merged(const Merge& merge) const {
    Path fewer{points.dimension, std::vector<double>(points.values.size() - points.dimension)};
    for (std::size_t i = 0; i < fewer.values.size(); ++i)
      fewer.values[i] = merge(points.values[i], points.values[i + points.dimension]);
    return fewer;
  }
};

namespace detail {

/// Halves a cubic until each part's tube is proved free. Returns nullopt on success, or else the
/// fraction of the duration at which the cubic is blocked or too close to an obstacle to prove.
inline std::optional<double> check_cubic(const Bezier& cubic, const Checker& checker,
                                         const TubeChecker* tubes, Context context) {
  // A checker that has no tubes proves chords this close to the curve instead.
  constexpr double chord_error = 1e-6;
  const double radius = cubic.tube_radius();
  if (std::isinf(radius)) return 0.5;
  Path chord;
  chord.add(cubic.points.front());
  chord.add(cubic.points.back());
  if (radius <= (tubes != nullptr ? 0 : chord_error))
    return checker.check_path(chord.states(), context) ? std::optional(0.5) : std::nullopt;
  if (tubes != nullptr && tubes->first_unproved(chord.states(), {&radius, 1}, context) == 1)
    return std::nullopt;

  context.throw_if_stopped();
  const auto [first, second] = cubic.halves();
  if (!checker.is_free(first.points.back(), context)) return 0.5;
  if (const auto share = check_cubic(first, checker, tubes, context)) return *share / 2;
  if (const auto share = check_cubic(second, checker, tubes, context)) return (1 + *share) / 2;
  return std::nullopt;
}

}  // namespace detail

/// Proves the cubics of a trajectory free, from step `first` on. Returns nullopt if they are free,
/// or else the step that fails and a fraction of its duration. `tubes` is the checker's
/// TubeChecker, and may be null. Throws Error if the context stops.
inline std::optional<Contact> check_curve(const Path& trajectory, const Checker& checker,
                                          const TubeChecker* tubes, Context context,
                                          std::size_t first = 0) {
  // Asking for so many steps at a time wastes little work when one of them fails.
  constexpr std::size_t batch = 256;
  std::vector<double> radii;
  for (std::size_t step = first; step + 1 < trajectory.size();) {
    if (tubes != nullptr) {
      radii.resize(std::min(batch, trajectory.size() - 1 - step));
      for (std::size_t i = 0; i < radii.size(); ++i)
        radii[i] = Bezier::of_step(trajectory, step + i).tube_radius();
      const std::size_t proved = tubes->first_unproved(
          {trajectory[step].data(), radii.size() + 1, trajectory.dimension}, radii, context);
      step += std::min(proved, radii.size());
      if (proved >= radii.size()) continue;
    }
    const Bezier cubic = Bezier::of_step(trajectory, step);
    if (const auto share = detail::check_cubic(cubic, checker, tubes, context))
      return Contact{step, *share};
    ++step;
  }
  return std::nullopt;
}

/// Returns the speed of a point of the robot, in a state that moves at a velocity.
/// `position_of(state)` gives the point's x, y and z.
template <class Position>
double speed_at(StateView state, StateView velocity, const Position& position_of) {
  // The finite difference reaches this many seconds to each side.
  constexpr double instant = 1e-6;
  State moved(state.size());
  const auto position_after = [&](double time) {
    for (std::size_t j = 0; j < moved.size(); ++j) moved[j] = state[j] + time * velocity[j];
    return position_of(moved);
  };
  const auto before = position_after(-instant);
  const auto after = position_after(instant);
  return std::hypot(after[0] - before[0], after[1] - before[1], after[2] - before[2]) /
         (2 * instant);
}

/// Returns the greatest speed of such a point, sampled at nine instants of each step.
template <class Position>
double peak_speed(const Path& trajectory, const Position& position_of) {
  constexpr int intervals = 8;
  double peak = 0;
  for (std::size_t step = 0; step + 1 < trajectory.size(); ++step) {
    const Bezier cubic = Bezier::of_step(trajectory, step);
    const Bezier velocity = cubic.derivative();
    for (int k = 0; k <= intervals; ++k) {
      const double share = 1.0 * k / intervals;
      peak = std::max(peak, speed_at(cubic.at(share), velocity.at(share), position_of));
    }
  }
  return peak;
}

/// Returns the states of a path from `first` to `last` inclusive, with whatever times and rates
/// they have. The times count from the first of them.
inline Path states_between(const Path& path, std::size_t first, std::size_t last) {
  const auto rows = [&](const std::vector<double>& all, std::size_t width) {
    const std::size_t end = (last + 1) * width;
    if (first > last || end > all.size()) return std::vector<double>();
    return std::vector<double>(all.data() + first * width, all.data() + end);
  };
  const std::size_t count = path.dimension;
  Path part{count, rows(path.values, count), rows(path.times, 1), rows(path.velocities, count),
            rows(path.accelerations, count)};
  for (double& time : part.times) time -= path.times[first];
  return part;
}

/// Returns the part of a trajectory between two times, along the same curve. Its times count from
/// `from`. A time within a nanosecond of a state's is taken as that state's.
inline Path part_between(const Path& trajectory, double from, double to) {
  constexpr double rounding = 1e-9;
  const std::vector<double>& times = trajectory.times;
  Path part{trajectory.dimension};
  const auto add = [&](double time, StateView state, StateView velocity, StateView acceleration) {
    part.times.push_back(part.empty() ? 0 : time - from);
    part.add(state);
    part.velocities.insert(part.velocities.end(), velocity.begin(), velocity.end());
    part.accelerations.insert(part.accelerations.end(), acceleration.begin(), acceleration.end());
  };
  const auto add_before = [&](std::size_t next, double time) {
    const Bezier cubic = Bezier::of_step(trajectory, next - 1);
    const Bezier velocity = cubic.derivative();
    const double share = (time - times[next - 1]) / cubic.duration;
    add(time, cubic.at(share), velocity.at(share), velocity.derivative().at(share));
  };
  from = std::clamp(from, times.front(), times.back());
  to = std::clamp(to, from, times.back());
  auto i =
      static_cast<std::size_t>(std::ranges::lower_bound(times, from - rounding) - times.begin());
  if (times[i] > from + rounding) add_before(i, from);
  for (; i < times.size() && times[i] <= to + rounding; ++i)
    add(times[i], trajectory[i], trajectory.velocity(i), trajectory.acceleration(i));
  if (i < times.size() && to - from > part.times.back() + 2 * rounding) add_before(i, to);
  return part;
}

/// An Instant says where a robot is, and how it is moving.
struct Instant {
  State position;
  State velocity;
  State acceleration;
};

/// Returns the state of a trajectory at any time, in seconds. A time outside the trajectory gives
/// its nearer end.
inline Instant instant_at(const Path& trajectory, double time) {
  Path at = part_between(trajectory, time, time);
  return {std::move(at.values), std::move(at.velocities), std::move(at.accelerations)};
}

/// Makes a trajectory play at the fraction `share` of its speed, along the same curve.
inline void slow_down(Path& trajectory, double share) {
  for (double& time : trajectory.times) time /= share;
  for (double& velocity : trajectory.velocities) velocity *= share;
  for (double& acceleration : trajectory.accelerations) acceleration *= share * share;
}

}  // namespace vernier
