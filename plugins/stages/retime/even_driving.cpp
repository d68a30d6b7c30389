#include "stages/retime/even_driving.hpp"

#include "lib/steering/bending.hpp"
#include "stages/retime/driving.hpp"
#include "stages/retime/pace.hpp"
#include "stages/retime/sampling.hpp"

namespace vernier::retime {

using namespace steering;
using steering::Pose;

namespace {

/// Gives a trajectory the velocities and accelerations of the cubic spline through its states, with
/// the same rates at its ends. To make room for those, the second state from each end may move.
void make_spline(Path& run, double tick) {
  const std::size_t last = run.size() - 1;
  // Control point i + 1 of the B-spline belongs to state i.
  std::vector<double> points(last + 3);
  std::vector<double> factors(last + 3);
  for (std::size_t j = 0; j < 3; ++j) {
    const double origin = run[0][j];
    for (const std::size_t i : {std::size_t{0}, last}) {
      const double step = run.velocity(i)[j] * tick;
      const double bend = run.acceleration(i)[j] * tick * tick;
      const double value = run[i][j] - origin;
      std::ranges::copy(
          std::array{value - step + bend / 3, value - bend / 6, value + step + bend / 3},
          &points[i]);
    }
    // This is Thomas's method for the states from 2 to last - 2.
    for (std::size_t i = 3; i < last; ++i) {
      factors[i] = 1 / (4 - factors[i - 1]);
      points[i] = (6 * (run[i - 1][j] - origin) - points[i - 1]) * factors[i];
    }
    for (std::size_t i = last - 1; i >= 3; --i) points[i] -= factors[i] * points[i + 1];
    for (std::size_t i = 1; i < last; ++i) {
      const double bend = points[i] - 2 * points[i + 1] + points[i + 2];
      run.values[3 * i + j] = origin + (points[i + 1] + bend / 6);
      run.velocities[3 * i + j] = (points[i + 2] - points[i]) / (2 * tick);
      run.accelerations[3 * i + j] = bend / (tick * tick);
    }
  }
}

/// A Run is a part of the path that is driven without a stop. On the spot, its distances are
/// angles.
class Run {
 public:
  Run(const Path& path, const paths::Motions& motions, const Limits& limits, double tick,
      const Rolling& rolling)
      : motions_(motions),
        limits_(limits),
        tick_(tick),
        from_(to_pose(path.front())),
        to_(to_pose(path.back())),
        gear_(Chassis::direction(path[0], path[1])),
        rolling_(rolling) {
    std::vector<double> chords;
    for (const Segment& arc : segments_of(path, 0, path.size() - 1)) {
      const double length = std::abs(gear_ != 0 ? arc.length : arc.turn);
      areas_.push_back(areas_.back() + length * (turned_.back() + arc.turn / 2));
      ends_.push_back(ends_.back() + length);
      turned_.push_back(turned_.back() + arc.turn);
      if (arc.turn != 0) chords.push_back(length);
    }
    std::ranges::sort(chords);
    window_ = std::min(chords.empty() ? HUGE_VAL : 2 * chords[chords.size() / 2], ends_.back() / 4);
  }

  /// Returns nullopt if the run cannot be driven so. A `brisk` pace begins above the limit on
  /// jerk, and so stops sooner. Like any other, it is then slowed wherever it breaks a limit.
  std::optional<Path> time(bool brisk, Context context) {
    const int most_tries = is_rolling() ? 10 : 40;
    const vernier_context unhurried = without_deadline(context);
    Pace pace = fastest_pace(brisk);
    std::size_t most_ticks = SIZE_MAX;
    for (int i = 0; i <= most_tries; ++i) {
      if (context.stop_reason() == Status::cancelled) context.throw_if_stopped();
      const std::vector<Progress> ticks = pace.sample(tick_);
      // Going ever slower will not mend a fault that lies in the run's shape.
      if (ticks.empty() || ticks.size() > most_ticks) break;
      if (i == 0) most_ticks = 4 * ticks.size() + 500;
      Path run = drive(ticks);
      const std::vector<std::size_t> faults = faulty_steps(run, Context(&unhurried));
      if (faults.empty()) return run;
      last_fault_ = ticks[faults[faults.size() / 2]].distance;
      for (const std::size_t step : faults) pace.slow_down(ticks[step], ticks[step + 1]);
    }
    return std::nullopt;
  }

  /// Returns an inner state of the path, near the place at which `time` has failed.
  std::size_t state_at_fault() const {
    return static_cast<std::size_t>(
        std::lower_bound(ends_.begin() + 1, ends_.end() - 2, last_fault_) - ends_.begin());
  }

 private:
  bool is_rolling() const { return rolling_.speed != 0 || rolling_.yaw_rate != 0; }

  /// Returns the integral of the heading up to a distance. The end arcs go on beyond the run.
  double area_at(double distance) const {
    const auto i = static_cast<std::size_t>(
        std::upper_bound(ends_.begin() + 1, ends_.end() - 1, distance) - ends_.begin() - 1);
    const double past = distance - ends_[i];
    return areas_[i] + past * (turned_[i] + past / 2 * (turned_[i + 1] - turned_[i]) /
                                                (ends_[i + 1] - ends_[i]));
  }
  /// The heading is averaged over a few chords, which hides the small steps between their
  /// curvatures.
  double turned_at(double distance) const {
    return (area_at(distance + window_ / 2) - area_at(distance - window_ / 2)) / window_;
  }
  double curvature_at(double distance) const {
    return (turned_at(distance + window_ / 8) - turned_at(distance - window_ / 8)) / (window_ / 4);
  }

  Pace fastest_pace(bool brisk) const {
    const auto along = [&](const Bound& bound, double ahead, double turning) {
      return bound.along(State{gear_ != 0 ? ahead : 0, 0, turning});
    };
    const bool bends = gear_ != 0 && std::ranges::any_of(turned_, [](double turn) {
                         return std::abs(turn) > 1e-9;
                       });
    const double spin = gear_ != 0 ? 0 : 1;
    const double sign = gear_ != 0 ? gear_ : std::copysign(1, turned_.back());
    const double acceleration = 0.98 * along(limits_.acceleration, 1, spin);
    const double jerk_share = bends || is_rolling() ? 0.7 : 0.99;
    Pace pace(ends_.back(), acceleration, (brisk ? 1.8 : jerk_share) * along(limits_.jerk, 1, spin),
              {0, sign * (gear_ != 0 ? rolling_.speed : rolling_.yaw_rate),
               gear_ * rolling_.acceleration});
    const double spare = is_rolling() ? spare_share : 1;
    pace.limit([&](double distance) -> Pace::Cell {
      const double curvature = std::abs(curvature_at(distance));
      const double top = along(limits_.velocity, 1, curvature / (0.99 * spare));
      if (!bends) return {top, acceleration};
      const double sharpness =
          std::abs(curvature_at(distance + window_ / 2) - curvature_at(distance - window_ / 2)) /
          window_;
      // Going round may use this share of each limit, and a chord may turn by only so many radians.
      const double share = 0.68 * spare;
      const double speed =
          std::min({top * (1 - 1e-4), 0.09 / (tick_ * curvature),
                    std::sqrt(share * along(limits_.acceleration, curvature, sharpness)),
                    std::cbrt(share * along(limits_.jerk, sharpness + curvature * curvature, 0))});
      const double across = speed * speed * curvature / (spare * acceleration);
      return {speed, acceleration * std::sqrt(1 - across * across)};
    });
    return pace;
  }

  Path drive(const std::vector<Progress>& ticks) const {
    std::vector<Segment> arcs;
    for (std::size_t i = 1; i < ticks.size(); ++i)
      arcs.push_back({gear_ * (ticks[i].distance - ticks[i - 1].distance),
                      turned_at(ticks[i].distance) - turned_at(ticks[i - 1].distance)});
    const double radius = motions_.steered()->turning_radius;
    const std::vector<Segment> bent =
        gear_ == 0
            ? arcs
            : bent_to(from_, arcs, to_, {radius > 0 ? 1 / radius : HUGE_VAL, true}).value_or(arcs);
    std::vector<Pose> poses{{{}, from_.yaw}};
    for (const Segment& arc : bent) poses.push_back(arc.end(poses.back()));

    // What little is still missing is spread along the run.
    const Point miss = to_.position - from_.position - poses.back().position;
    const double yaw_miss = to_.yaw - poses.back().yaw;
    Path run;
    for (std::size_t i = 0; i < ticks.size(); ++i) {
      const auto [distance, speed, acceleration] = ticks[i];
      const double along = distance / ends_.back();
      const double share = along * along * (3 - 2 * along);
      const Pose pose = i + 1 == ticks.size()
                            ? to_
                            : Pose{from_.position + (poses[i].position + share * miss),
                                   poses[i].yaw + share * yaw_miss};
      const Point ahead = gear_ * heading(pose.yaw);
      const double curvature = curvature_at(distance);
      const double sharpness =
          (curvature_at(distance + window_ / 8) - curvature_at(distance - window_ / 8)) /
          (window_ / 4);
      const Point rate = rotated({acceleration, speed * speed * curvature}, ahead);
      add_state(run, tick_ * static_cast<double>(i),
                {JointVector(State{pose.position.x, pose.position.y, pose.yaw}),
                 JointVector(State{speed * ahead.x, speed * ahead.y, speed * curvature}),
                 JointVector(
                     State{rate.x, rate.y, acceleration * curvature + speed * speed * sharpness})});
    }
    if (std::ranges::min(limits_.jerk.most) < kinematics::unlimited) make_spline(run, tick_);
    return run;
  }

  std::vector<std::size_t> faulty_steps(const Path& run, Context context) const {
    std::vector<std::size_t> steps;
    for (std::size_t i = 0; i + 1 < run.size(); ++i) {
      Bezier rates = Bezier::of_step(run, i);
      const auto is_broken = [&](const Bound* bound) {
        rates = rates.derivative();
        return rates.greatest([&](StateView rate) { return bound->time_for(rate); }, 1) > 1 + 3e-5;
      };
      if (std::ranges::any_of(std::array{&limits_.velocity, &limits_.acceleration, &limits_.jerk},
                              is_broken) ||
          limits_.acceleration.time_for(run.acceleration(i)) > 1 ||
          motions_.steered()->objection(run[i], run[i + 1]) != nullptr)
        steps.push_back(i);
    }
    return steps.empty() ? motions_.unproved_steps(run, context) : steps;
  }

  const paths::Motions& motions_;
  const Limits& limits_;
  double tick_;
  Pose from_;
  Pose to_;
  int gear_;
  Rolling rolling_;
  /// At each state of the path, these are the distance, the turn since the start, and the integral
  /// of that turn.
  std::vector<double> ends_{0};
  std::vector<double> turned_{0};
  std::vector<double> areas_{0};
  double window_;
  double last_fault_ = 0;
};

/// Cuts a path wherever the vehicle must stop, and counts the stops that are only for steering.
std::vector<Path> runs_of(const Path& path, const Chassis& chassis, int& steering_stops) {
  const double largest_step = 0.3 * tightest_curvature(chassis);
  std::vector<Path> runs;
  Segment last;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Segment arc = segment_of(path[i - 1], path[i]);
    if (arc.length == 0 && arc.turn == 0) continue;
    const bool goes_on = !runs.empty() && arc.direction() == last.direction() &&
                         (arc.length != 0 || arc.turn * last.turn > 0);
    const bool must_steer = goes_on && std::abs(arc.curvature() - last.curvature()) > largest_step;
    steering_stops += must_steer ? 1 : 0;
    if (!goes_on || must_steer)
      runs.push_back(path_from(to_pose(runs.empty() ? path.front() : runs.back().back())));
    runs.back().add(path[i]);
    last = arc;
  }
  return runs;
}

/// Times a run from the vehicle's present motion. Returns nullopt if it cannot, or if it is at
/// rest.
std::optional<Path> time_rolling(const Path& path, const paths::Motions& motions,
                                 const Limits& limits, double tick, Context context) {
  Rolling rolling = rolling_into(path, context);
  if (rolling.speed == 0 && rolling.yaw_rate == 0) return std::nullopt;
  Run run(path, motions, limits, tick, rolling);
  for (const bool brisk : {false, true}) {
    if (std::optional<Path> timed = run.time(brisk, context)) return timed;
  }
  // A vehicle that is a moment from rest may be braking too hard to ease off before it stands. Its
  // acceleration then has to jump.
  const double most = std::sqrt(0.5 * limits.jerk.along(State{1, 0, 0}) * std::abs(rolling.speed));
  constexpr double moment = 0.5;
  if (!(-rolling.gear() * rolling.acceleration > std::max(most, std::abs(rolling.speed) / moment)))
    return std::nullopt;
  rolling.acceleration = -rolling.gear() * most;
  return Run(path, motions, limits, tick, rolling).time(/*brisk=*/false, context);
}

}  // namespace

Path time_driving_evenly(const Path& path, const paths::Motions& motions, const Limits& on_the_spot,
                         std::array<double, 2> steering, double tick, Context context) {
  Limits driving = on_the_spot;
  driving.acceleration.most[yaw] = steering[0];
  driving.jerk.most[yaw] = steering[1];
  int steering_stops = 0;
  std::vector<Path> runs = runs_of(path, *motions.steered(), steering_stops);
  Path whole;
  for (std::ranges::reverse(runs); !runs.empty();) {
    const Path part = std::move(runs.back());
    runs.pop_back();
    const Limits& limits = Chassis::direction(part[0], part[1]) != 0 ? driving : on_the_spot;
    std::optional<Path> run;
    if (whole.empty()) run = time_rolling(part, motions, limits, tick, context);
    Run from_rest(part, motions, limits, tick, {});
    if (!run) run = from_rest.time(/*brisk=*/false, context);
    if (!run) {
      if (part.size() == 2) throw Error(Status::invalid_path, "it cannot time a part of the path");
      // The path has no room for evening out its curvature, so the vehicle stops there to steer.
      const auto cut =
          part.values.begin() + static_cast<std::ptrdiff_t>(3 * from_rest.state_at_fault());
      runs.push_back({3, {cut, part.values.end()}});
      runs.push_back({3, {part.values.begin(), cut + 3}});
      ++steering_stops;
      continue;
    }
    for (std::size_t i = whole.empty() ? 0 : 1; i < run->size(); ++i) {
      add_state(whole, tick * static_cast<double>(whole.size()),
                {JointVector((*run)[i]), JointVector(run->velocity(i)),
                 JointVector(run->acceleration(i))});
    }
  }
  context.count("steering_stops", steering_stops);
  return whole.empty() ? standing_still(path, 0) : whole;
}

}  // namespace vernier::retime
