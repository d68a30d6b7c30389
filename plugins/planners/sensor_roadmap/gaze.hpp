// A Gaze records which way the robot has looked from its present spot, and says how to look
// further.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "lattice.hpp"

namespace vernier::sensor_roadmap {

/// A Sweep is a run of bearings without a blind sector. Bearings are in radians from the lattice's
/// rows, and turns are anticlockwise.
struct Sweep {
  double middle = 0;
  double width = 0;

  bool is_full() const { return width >= full_turn - 1e-6; }
  double turn_to_face(double bearing) const { return std::remainder(bearing - middle, full_turn); }
  /// Tells whether a bearing is at least `margin` inside the sweep.
  bool holds(double bearing, double margin = 0) const {
    return is_full() || std::abs(turn_to_face(bearing)) <= width / 2 - margin;
  }
};

class Gaze {
 public:
  /// Makes the gaze for a new spot. It looks round in the sense that undoes the robot's turns so
  /// far, since odometry's error grows with their sum.
  Gaze at_next_spot() const {
    Gaze next;
    next.winding_ = winding_;
    next.last_middle_ = last_middle_;
    next.sense_ = winding_ > 0 ? -1 : 1;
    return next;
  }

  void add(Sweep sweep) {
    // A robot that waits looks one way again and again, give or take the noise in its heading.
    if (!sweeps_.empty() && std::abs(last().turn_to_face(sweep.middle)) < slack / 2)
      sweeps_.pop_back();
    sweeps_.push_back(sweep);
    turned_ += sweep.is_full() ? full_turn : std::abs(next_turn());
    winding_ += std::remainder(sweep.middle - last_middle_.value_or(sweep.middle), full_turn);
    last_middle_ = sweep.middle;
  }
  const Sweep& last() const { return sweeps_.back(); }

  /// Counts the full turns that the scans have covered, if the robot turned by `next_turn`.
  int looks_round() const { return static_cast<int>(turned_ / full_turn + 1e-6); }
  /// Returns the turn towards a bearing that the robot has not looked at, if there is one.
  std::optional<double> turn_to_complete() const {
    constexpr int bearings = 72;
    for (int i = 0; i < bearings; ++i) {
      const double turn = sense_ * i * full_turn / bearings;
      if (!has_covered(last().middle + turn))
        return turn + sense_ * std::max(0.0, last().width / 2 - slack);
    }
    return std::nullopt;
  }
  /// Returns the turn that brings the last scan's blind sector into view. A sensor that sees all
  /// round is turned a little, so that its next rays fall elsewhere.
  double next_turn() const {
    constexpr double least_turn = full_turn / 64;
    return sense_ * (last().is_full() ? least_turn : std::max(least_turn, 0.95 * last().width));
  }

  /// Tells whether looking that way again would show nothing new.
  bool has_covered(double bearing) const {
    return is_spent() ||
           std::ranges::any_of(sweeps_, [&](const Sweep& each) { return each.holds(bearing); });
  }
  /// Tells whether the last scan shows the way well enough to drive there.
  bool faces(double bearing) const {
    return last().holds(bearing, std::clamp(last().width / 2 - 2 * slack, 0.0, 0.5));
  }
  /// Returns the least turn that brings a bearing into view.
  double turn_to_see(double bearing) const {
    const double turn = last().turn_to_face(bearing);
    return turn - std::copysign(std::max(0.0, last().width / 2 - slack), turn);
  }
  /// Tells whether the robot has looked so often that its sensor must be failing.
  bool is_spent() const { return sweeps_.size() > 24; }

 private:
  /// A real robot may miss a heading by this much.
  static constexpr double slack = 0.1;

  std::vector<Sweep> sweeps_;
  double turned_ = 0;
  double sense_ = 1;
  /// This is the sum of all turns on the trip, with their signs.
  double winding_ = 0;
  std::optional<double> last_middle_;
};

}  // namespace vernier::sensor_roadmap
