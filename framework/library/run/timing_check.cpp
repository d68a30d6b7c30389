#include "run/timing_check.hpp"

#include <fmt/format.h>

#include <limits>
#include <vernier/load_check.hpp>

namespace vernier::host {
namespace {

/// In seconds.
constexpr double shortest_step = 1e-6;
/// The share by which a rate may exceed its limit.
constexpr double rate_tolerance = 1e-4;
/// By order, from 1: the most that an error of 1 in each position changes a rate of a cubic that
/// lasts a second.
constexpr std::array<double, 3> error_gain{6, 24, 48};

StateView row_of(const std::vector<double>& all, const Path& path, std::size_t index) {
  return {&all[index * path.dimension], path.dimension};
}

/// For each joint, a bound on the error that rounding its values and the times puts in a position.
State rounding_of(const Path& trajectory) {
  State errors(trajectory.dimension);
  for (std::size_t i = 0; i < trajectory.values.size(); ++i) {
    const double size = std::abs(trajectory.values[i]) +
                        trajectory.times.back() * std::abs(trajectory.velocities[i]);
    double& error = errors[i % errors.size()];
    error = std::max(error, 4 * std::numeric_limits<double>::epsilon() * size);
  }
  return errors;
}

/// The limits on one of velocity, acceleration and jerk.
class RateLimit {
 public:
  RateLimit(const Space& space, const JointRates& limits, std::size_t index)
      : space_(space), most_(limits.most[index]), planar_(limits.planar[index]), index_(index) {}

  /// The greatest share of a limit that a rate uses.
  double operator()(StateView rate) const {
    double share = planar_share(rate);
    for (std::size_t j = 0; j < rate.size(); ++j) share = std::max(share, share_of(j, rate));
    return share;
  }

  /// Words for a curve of this rate that exceeds a limit.
  std::string excess_of(const Bezier& rates) const {
    std::string name = "the robot";
    double limit = planar_;
    double worst = rates.greatest([&](StateView rate) { return planar_share(rate); }, 1);
    for (std::size_t j = 0; j < most_.size(); ++j) {
      const double share = rates.greatest([&](StateView rate) { return share_of(j, rate); }, 1);
      if (share <= worst) continue;
      name = "'" + space_.joints[j].name + "'";
      limit = most_[j];
      worst = share;
    }
    return fmt::format("gives {} {} of {:.6g}, where its limit is {:.6g}", name,
                       std::array{"a velocity", "an acceleration", "a jerk"}[index_], worst * limit,
                       limit);
  }

 private:
  double share_of(std::size_t joint, StateView rate) const {
    return std::abs(rate[joint]) / most_[joint];
  }
  double planar_share(StateView rate) const {
    if (std::isinf(planar_)) return 0;
    return std::hypot(space_.joints[0].weight * rate[0], space_.joints[1].weight * rate[1]) /
           planar_;
  }

  const Space& space_;
  const std::vector<double>& most_;
  double planar_;
  std::size_t index_;
};

std::string at_state(const std::string& fault, const Path& trajectory, std::size_t index) {
  return fmt::format("{}, at state {} of {} ({:.6g} s)", fault, index + 1, trajectory.size(),
                     trajectory.times[index]);
}

/// An acceleration that changes in a step breaks any limit on jerk. A change that the limit allows
/// within the shortest step is no fault, and nor is one that rounding explains.
std::optional<std::string> check_continuity(const Path& trajectory, const RateLimit& jerk,
                                            const State& rounding, bool is_part) {
  const double noise = jerk(rounding);
  const auto outside = [&](std::size_t end) {
    const StateView stated = trajectory.acceleration(end);
    return is_part ? State(stated.begin(), stated.end()) : State(stated.size());
  };
  State before = outside(0);
  double last_duration = HUGE_VAL;
  for (std::size_t i = 0; i < trajectory.size() && trajectory.size() > 1; ++i) {
    const Bezier after = i + 1 < trajectory.size()
                             ? Bezier::of_step(trajectory, i).derivative().derivative()
                             : Bezier{{before.size(), outside(i)}, HUGE_VAL};
    for (std::size_t j = 0; j < before.size(); ++j) before[j] -= after.points.front()[j];
    const double step = std::min(last_duration, after.duration);
    if (jerk(before) >
        shortest_step + rate_tolerance * step + 2 * error_gain[1] * noise / (step * step)) {
      return at_state("changes its acceleration in a step, which the limit on jerk forbids",
                      trajectory, i);
    }
    before.assign(after.points.back().begin(), after.points.back().end());
    last_duration = after.duration;
  }
  return std::nullopt;
}

}  // namespace

void drop_repeated_states(Path& trajectory) {
  const std::array rows{&trajectory.values, &trajectory.velocities, &trajectory.accelerations};
  const auto repeats = [&](std::size_t one, std::size_t other) {
    const auto is_same = [&](const std::vector<double>& all) {
      return std::ranges::equal(row_of(all, trajectory, one), row_of(all, trajectory, other));
    };
    return trajectory.times[one] == trajectory.times[other] && is_same(trajectory.values) &&
           is_same(trajectory.velocities);
  };
  std::size_t last = 0;
  for (std::size_t i = 1; i < trajectory.size(); ++i) {
    if (!repeats(last, i)) ++last;
    if (last == i) continue;
    trajectory.times[last] = trajectory.times[i];
    for (auto* all : rows)
      std::ranges::copy(row_of(*all, trajectory, i), &(*all)[last * trajectory.dimension]);
  }
  trajectory.times.resize(last + 1);
  for (auto* all : rows) all->resize((last + 1) * trajectory.dimension);
}

std::optional<std::string> check_times(const Path& trajectory) {
  if (trajectory.times[0] < 0) return "has a time before 0";
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    // The factor allows for the rounding of times that are meant to be just so far apart.
    const double step = trajectory.times[i + 1] - trajectory.times[i];
    if (step >= 0.999 * shortest_step) continue;
    return at_state(fmt::format("has a step of {:.3g} s, where times must rise by {} s or more",
                                step, shortest_step),
                    trajectory, i);
  }
  return std::nullopt;
}

std::optional<std::string> check_rates(const Path& trajectory, const Space& space,
                                       const JointRates& limits, bool is_part) {
  const std::array<RateLimit, 3> by_order{
      {{space, limits, 0}, {space, limits, 1}, {space, limits, 2}}};
  const auto& [velocity, acceleration, jerk] = by_order;
  const State rounding = rounding_of(trajectory);
  const std::array noise{velocity(rounding), acceleration(rounding), jerk(rounding)};

  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    Bezier rates = Bezier::of_step(trajectory, i);
    double power = 1;
    for (std::size_t order = 0; order < by_order.size(); ++order) {
      rates = rates.derivative();
      power *= rates.duration;
      const double allowed = 1 + rate_tolerance + error_gain[order] * noise[order] / power;
      if (rates.greatest(by_order[order], allowed) <= allowed) continue;
      return fmt::format("{}, on motion {} of {} ({:.6g} to {:.6g} s)",
                         by_order[order].excess_of(rates), i + 1, trajectory.size() - 1,
                         trajectory.times[i], trajectory.times[i + 1]);
    }
  }
  for (std::size_t i = 0; i < trajectory.size(); ++i) {
    const bool is_end = i == 0 || i + 1 == trajectory.size();
    if (is_end && !is_part && acceleration(trajectory.velocity(i)) > shortest_step)
      return at_state("is not at rest, which the limit on acceleration forbids", trajectory, i);
    const StateView stated = trajectory.acceleration(i);
    const std::size_t next = std::min(i + 1, trajectory.size() - 1);
    const double step = trajectory.times[next] - trajectory.times[std::max(next, 1UL) - 1];
    if (acceleration(stated) > 1 + rate_tolerance + error_gain[1] * noise[1] / (step * step))
      return at_state(acceleration.excess_of({{stated.size(), {stated.begin(), stated.end()}}}),
                      trajectory, i);
  }
  const bool limits_jerk = jerk(State(trajectory.dimension, 1)) > 0;
  return limits_jerk ? check_continuity(trajectory, jerk, rounding, is_part) : std::nullopt;
}

std::optional<std::string> check_loads(const Path& trajectory, const Dependencies& world,
                                       const TimingRules& rules) {
  if (!rules.limits_loads()) return std::nullopt;
  if (!offers(world.robot, VERNIER_GEOMETRY_ID))
    return "has limits on loads, but the robot has no links";
  const Strain worst = LoadCheck(world.robot, world.map, rules).worst_strain(trajectory);
  if (worst.value <= worst.limit * (1 + rate_tolerance)) return std::nullopt;
  const std::string load =
      worst.joint
          ? "'" + world.robot.find<Robot>()->space().joints[*worst.joint].name + "' an effort"
          : "the tool an acceleration";
  return at_state(
      fmt::format("gives {} of {:.6g}, where its limit is {:.6g}", load, worst.value, worst.limit),
      trajectory, worst.step);
}

bool has_cubic_accelerations(const Path& trajectory) {
  const State rounding = rounding_of(trajectory);
  double largest = 0;
  for (const double each : trajectory.accelerations) largest = std::max(largest, std::abs(each));
  for (std::size_t i = 0; i + 1 < trajectory.size(); ++i) {
    const Bezier fitted = Bezier::of_step(trajectory, i).derivative().derivative();
    // The two ends' accelerations lie one after another, in the curve and in the trajectory.
    for (std::size_t k = 0; k < fitted.points.values.size(); ++k) {
      const double stated = trajectory.accelerations[i * trajectory.dimension + k];
      const double square = fitted.duration * fitted.duration;
      const double noise = error_gain[1] * rounding[k % rounding.size()] / square;
      // The second bound keeps the two curves within about 2e-9 of each other.
      if (std::abs(stated - fitted.points.values[k]) >
          std::min(rate_tolerance * largest, 1e-7 / square) + noise)
        return false;
    }
  }
  return true;
}

}  // namespace vernier::host
