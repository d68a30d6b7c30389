#include "stages/retime/load_fitting.hpp"

#include <algorithm>
#include <cmath>

#include "stages/retime/load_limits.hpp"

namespace vernier::retime {
namespace {

/// An Interval holds the values of u that are allowed.
struct Interval {
  double low;
  double high;

  /// Narrows it to where `a * u + rest` is at most `most` in size.
  void bound(double a, double rest, double most) {
    if (a != 0) {
      const double middle = -rest / a;
      low = std::max(low, middle - most / std::abs(a));
      high = std::min(high, middle + most / std::abs(a));
    } else if (std::abs(rest) > most) {
      high = -HUGE_VAL;
    }
  }
};

/// This holds the loads at one point of the curve, for a unit of u and for a unit of x.
struct PointLoads {
  Instant own;
  Loads by_u;
  Loads by_x;
};

/// A slice is a short part of one phase, in which u is constant.
struct Slice {
  std::size_t phase;
  /// These are in the phase's own time.
  double begin;
  double length;
  /// The loads at the slice's end follow those at this index.
  std::size_t first_point;
};

class LoadFitter {
 public:
  LoadFitter(const Trajectory& trajectory, const LoadCheck& loads, const Limits& limits)
      : trajectory_(trajectory), loads_(loads), limits_(limits) {}

  std::optional<Trajectory> run() {
    if (!make_slices()) return std::nullopt;
    std::vector<double> squares(slices_.size() + 1, 1);
    for (std::size_t i = slices_.size(); i-- > 0;)
      squares[i] = greatest_square(slices_[i], squares[i + 1]);
    for (std::size_t i = 0; i < slices_.size(); ++i) {
      const double next = squares[i] + 2 * slices_[i].length *
                                           range_in(slices_[i], squares[i], squares[i + 1]).high;
      squares[i + 1] = next > 1 - 1e-9 ? 1 : std::max(next, 1e-6);
    }
    return within_limits(Trajectory(phases_for(squares), trajectory_.goal()));
  }

 private:
  /// A slice covers at most so many radians or metres, and so many seconds.
  static constexpr double longest_move = 0.03;
  static constexpr double longest_time = 0.04;

  bool make_slices() {
    const JointVector rest(trajectory_.goal().size());
    const Bound unit{std::vector<double>(rest.size(), 1)};
    for (std::size_t p = 0; p < trajectory_.phases().size(); ++p) {
      const Phase& phase = trajectory_.phases()[p];
      if (phase.duration <= 0) continue;
      const double speed = std::max(unit.time_for(phase.start.velocity),
                                    unit.time_for(phase.velocity_after(phase.duration)));
      const int count = static_cast<int>(std::ceil(
          std::min(phase.duration * std::max(speed / longest_move, 1 / longest_time), 1e3)));
      const double length = phase.duration / count;
      for (int k = 0; k <= count; ++k) {
        if (k < count) slices_.push_back({p, k * length, length, points_.size()});
        const Instant own = phase.part(k * length, 0).start;
        const Dynamics& dynamics = loads_.dynamics();
        const PointLoads& point = points_.emplace_back(
            PointLoads{own, dynamics.loads(own.position, rest, own.velocity),
                       dynamics.loads(own.position, own.velocity, own.acceleration)});
        for (std::size_t j = 0; j < rest.size(); ++j) {
          if (std::abs(point.by_x.holding[j]) >= most_to_fit * loads_.efforts()[j]) return false;
        }
      }
    }
    return true;
  }

  /// Returns the values of u that take a slice from x at its start to at most `most_next` at its
  /// end.
  Interval range_in(const Slice& slice, double x, double most_next) const {
    Interval range{-x / (2 * slice.length), (most_next - x) / (2 * slice.length)};
    for (const std::size_t end : {0, 1}) {
      // At the slice's end, x has grown by this multiple of u.
      const double growth = end == 0 ? 0 : 2 * slice.length;
      const auto& [own, by_u, by_x] = points_[slice.first_point + end];
      for (std::size_t j = 0; j < own.position.size(); ++j) {
        range.bound(own.velocity[j] + growth * own.acceleration[j], x * own.acceleration[j],
                    limits_.acceleration.most[j] * (1 + 1e-9));
        range.bound(by_u.moving[j] + growth * by_x.moving[j], x * by_x.moving[j] + by_x.holding[j],
                    most_to_fit * loads_.efforts()[j]);
      }
      // The tool's acceleration has a part along `a`, and a part across it that u cannot change.
      const Vector3 a = by_u.tool_acceleration + growth * by_x.tool_acceleration;
      const Vector3 rest = x * by_x.tool_acceleration;
      const double along = norm(a) > 0 ? dot(a, rest) / norm(a) : 0;
      const double room =
          std::pow(most_to_fit * loads_.tool_acceleration(), 2) - dot(rest, rest) + along * along;
      if (room < 0) return {0, -1};
      range.bound(norm(a), along, std::sqrt(room));
    }
    return range;
  }

  double greatest_square(const Slice& slice, double most_next) const {
    const auto is_allowed = [&](double x) {
      const Interval range = range_in(slice, x, most_next);
      return range.low <= range.high;
    };
    if (is_allowed(1)) return 1;
    double x = 0;
    for (int halvings = 1; halvings <= 20; ++halvings) {
      if (const double more = x + std::ldexp(1, -halvings); is_allowed(more)) x = more;
    }
    return x;
  }

  /// A slice becomes two phases that meet its ends exactly, in position and in velocity. Slices
  /// that keep their speed stay as they were.
  std::vector<Phase> phases_for(const std::vector<double>& squares) const {
    std::vector<Phase> phases;
    bool is_unchanged = false;
    for (std::size_t i = 0; i < slices_.size(); ++i) {
      const Slice& slice = slices_[i];
      const bool was_unchanged =
          std::exchange(is_unchanged, squares[i] == 1 && squares[i + 1] == 1);
      const Instant& from = points_[slice.first_point].own;
      const Instant& to = points_[slice.first_point + 1].own;
      if (is_unchanged && was_unchanged && slice.begin > 0) {
        phases.back().duration += slice.length;
      } else if (is_unchanged) {
        phases.push_back({from, slice.length});
      } else {
        const double entry = std::sqrt(squares[i]);
        const double exit = std::sqrt(squares[i + 1]);
        const double half = slice.length / (entry + exit);
        const JointVector first = entry * from.velocity;
        const JointVector last = exit * to.velocity;
        // The difference of the positions would lose too many digits in a short slice.
        const double way = slice.length / (2 * half);
        const JointVector middle =
            ((way - entry / 2) * from.velocity).add(way - exit / 2, to.velocity);
        const Phase in{{from.position, first, 1 / half * (middle - first)}, half};
        phases.push_back(in);
        phases.push_back({{in.position_after(half), middle, 1 / half * (last - middle)}, half});
      }
    }
    return phases;
  }

  /// The two phases of a slice only approximate its motion, and may pass a limit by a hair.
  Trajectory within_limits(const Trajectory& fitted) const {
    double excess = 1;
    for (const Phase& phase : fitted.phases()) {
      excess = std::max({excess, limits_.velocity.time_for(phase.start.velocity),
                         std::sqrt(limits_.acceleration.time_for(phase.start.acceleration))});
    }
    return fitted.slowed(1 / excess);
  }

  const Trajectory& trajectory_;
  const LoadCheck& loads_;
  const Limits& limits_;
  std::vector<PointLoads> points_;
  std::vector<Slice> slices_;
};

}  // namespace

std::optional<Trajectory> fit_to_loads(const Trajectory& trajectory, const LoadCheck& loads,
                                       const Limits& limits) {
  return LoadFitter(trajectory, loads, limits).run();
}

}  // namespace vernier::retime
